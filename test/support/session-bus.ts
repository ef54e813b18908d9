import { Message, sessionBus } from "@jellybrick/dbus-next";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { firstLine } from "./x11/waiting.ts";

function testFolder() {
  const folder = mkdtempSync(join(tmpdir(), "tabext-bus-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A home and a session bus for one test, with no screen. */
export async function testSession() {
  const folder = testFolder();
  const env = { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder };
  const args = ["--session", "--nofork", "--print-address", `--address=unix:path=${folder}/bus`];
  const daemon = spawn("dbus-daemon", args, { env, detached: true, stdio: "pipe" });
  const ended = once(daemon, "exit");
  onTestFinished(async () => {
    try {
      // The services that it has started go with it.
      process.kill(-daemon.pid, "SIGKILL");
    } catch {
      // The test has ended it.
    }
    await ended;
  });
  return { folder, daemon, env: { ...env, DBUS_SESSION_BUS_ADDRESS: await firstLine(daemon) } };
}

/** The environments of desktops whose session bus is of no use, by what is wrong with it. */
export const BROKEN_SESSIONS = {
  "no bus": async () => ({ HOME: testFolder() }),
  "a bus that has gone": async () => {
    const folder = testFolder();
    return { HOME: folder, DBUS_SESSION_BUS_ADDRESS: `unix:path=${folder}/bus` };
  },
  "a garbled address": async () => ({ HOME: testFolder(), DBUS_SESSION_BUS_ADDRESS: "nonsense" }),
  "a bus that never answers": async () => {
    const folder = testFolder();
    const server = createServer((socket) => socket.on("error", () => {}).resume());
    await once(server.listen(join(folder, "bus")), "listening");
    // This ends only once the code under test has let go of its socket.
    onTestFinished(() => new Promise((resolve) => server.close(resolve)));
    return { HOME: folder, XDG_RUNTIME_DIR: folder };
  },
};

/** Joins a bus as another program would, until the test ends. */
export async function joinBus(busAddress) {
  const bus = sessionBus({ busAddress });
  bus.on("error", () => {});
  onTestFinished(() => bus.disconnect());
  await once(bus, "connect");
  async function call(destination, path, method, signature = "", ...body) {
    const [, owner, member] = /(.*)\.(.*)/.exec(method);
    const message = new Message({ destination, path, interface: owner, member, signature, body });
    return (await bus.call(message)).body;
  }
  const askBus = (member, ...values) =>
    call("org.freedesktop.DBus", "/", `org.freedesktop.DBus.${member}`, ...values);
  return { bus, call, askBus };
}
