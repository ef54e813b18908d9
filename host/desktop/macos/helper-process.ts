import { spawn } from "node:child_process";
import type { EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";
import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import { buildPath } from "../../os/paths.ts";
import { HelperLink, type Line } from "../tap/helper-link.ts";
import type { Message } from "../tap/protocol.ts";
import { lineReader, type Roles } from "./protocol.ts";

const FAREWELL_MS = 2000;

interface HelperProcess extends EventEmitter {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  kill(signal: "SIGKILL"): unknown;
}

export type Launch = (role: keyof Roles) => HelperProcess;
export type Helper<Name extends keyof Roles> = HelperLink<
  Roles[Name]["calls"],
  Roles[Name]["report"]
>;

/** Detached, so that Ctrl+C reaches only the host. A helper tidies up once its stdin closes. */
export const launchHelper: Launch = (role) =>
  spawn(process.execPath, [buildPath("desktop", "macos-helper.js"), role], { detached: true });

function lineTo(child: HelperProcess): Line {
  const messages = new Emitter<Message>();
  let complaint = "";
  child.stdin.on("error", () => undefined);
  child.stderr.on("data", (data) => (complaint = String(data).trim()));
  const read = lineReader((line) => messages.emit(JSON.parse(line)));
  child.stdout.on("data", read);
  const ended = new Promise<string>((resolve) => {
    child.on("error", ({ message }: Error) => resolve(message));
    child.on("close", () => resolve(complaint));
  });
  return {
    messages,
    ended,
    send: (request) => child.stdin.write(`${JSON.stringify(request)}\n`),
    async close() {
      child.stdin.end();
      if ((await within(FAREWELL_MS, ended)) === undefined) child.kill("SIGKILL");
    },
  };
}

export function openHelper<Name extends keyof Roles>(role: Name, launch: Launch): Helper<Name> {
  return new HelperLink(role, lineTo(launch(role)));
}
