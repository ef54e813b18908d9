import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { keychain } from "../../host/os/macos/keychain.ts";
import { SecretStore } from "../../host/storage/secret-store.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

/** A bus that starts no service by itself. */
const busConfig = (folder) => `<busconfig>
  <listen>unix:path=${folder}/bus</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>`;

async function startBus(user) {
  const folder = user.folder("run");
  user.folder("run", { "bus.conf": busConfig(folder) });
  const args = ["--config-file", join(folder, "bus.conf"), "--print-address"];
  const bus = spawn("dbus-daemon", args, { env: user.env });
  onTestFinished(() => void bus.kill());
  const address = String(await once(bus.stdout, "data")).trim();
  vi.stubEnv("DBUS_SESSION_BUS_ADDRESS", address);
  onTestFinished(() => void vi.unstubAllEnvs());
  return { ...user.env, DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder };
}

/** Starts an unlocked keyring, and gives the environment that reaches it. */
async function startKeyring(user) {
  const env = await startBus(user);
  const args = ["--foreground", "--unlock", "--components=secrets"];
  const daemon = spawn("gnome-keyring-daemon", args, { env });
  onTestFinished(() => void daemon.kill());
  daemon.stdin.end("password");
  await expect.poll(() => new SecretStore().describe()).toBe("the system keyring");
  return env;
}

describe.skipIf(lacks("libsecret-tools", "gnome-keyring", "dbus"))("on Linux", () => {
  test("secrets go to the keyring, and erasing leaves none there", async () => {
    const user = testUser();
    const env = await startKeyring(user);
    const store = new SecretStore();
    const search = ["search", "--all", "service", "tabext"];
    const itemCount = () =>
      execFileSync("secret-tool", search, { env, stdio: "pipe" }).toString().split("label").length -
      1;

    const longest = `sésame\n${"x".repeat(5992)}`;
    await store.set(user.home, "token", "old");
    await store.set(user.home, "token", longest);
    expect(await store.get(user.home, "token")).toBe(longest);
    expect(readFileSync(join(user.home, "secrets.json"), "utf8")).not.toContain("sésame");
    expect(itemCount()).toBe(1);

    await store.eraseAll(user.home);
    expect([itemCount(), await store.get(user.home, "token")]).toEqual([0, undefined]);
  });

  test("a locked keyring is said to be locked, and is not taken for an empty one", async () => {
    const user = testUser();
    const env = await startKeyring(user);
    const store = new SecretStore();
    await store.set(user.home, "gone", "value");
    execFileSync("secret-tool", ["clear", "service", "tabext"], { env });
    expect(await store.get(user.home, "gone")).toBeUndefined();
    await store.set(user.home, "token", "value");
    expect(await store.hasUnreachable(user.home)).toBe(false);

    const service = ["--print-reply", "--dest=org.freedesktop.secrets", "/org/freedesktop/secrets"];
    const login = "array:objpath:/org/freedesktop/secrets/collection/login";
    execFileSync("dbus-send", [...service, "org.freedesktop.Secret.Service.Lock", login], { env });
    await expect(store.get(user.home, "token")).rejects.toThrow("The keyring is locked");
    expect(await store.has(user.home, "token")).toBe(true);
    expect(await store.hasUnreachable(user.home)).toBe(true);
  });

  test("when no keyring answers, the file serves and doctor is told", async () => {
    const user = testUser();
    await startBus(user);
    const store = new SecretStore();
    await store.set(user.home, "token", "kept");
    expect(await store.get(user.home, "token")).toBe("kept");
    expect(await store.describe()).toMatch(/^a file .*does not answer/);
  });
});

/** A stand-in for macOS's `security`, which keeps each item in a file and logs its arguments. */
const SECURITY = `#!/bin/sh
cd "$(dirname "$0")"; echo "$@" >> arguments
[ "$1" = -i ] && set -- $(head -c 4095)
case "$1 $2" in
  "add-generic-password -U") echo "$8" > "$6" ;;
  "find-generic-password -s") cat "$5" || exit 44 ;;
  "delete-generic-password -s") rm "$5" || exit 44 ;;
  *) exit 2 ;;
esac`;

test("the Keychain's tool gets a secret through its input, never as an argument", async () => {
  const user = testUser();
  const folder = user.folder("tool", { security: SECURITY });
  chmodSync(join(folder, "security"), 0o755);
  const store = new SecretStore(() => keychain(join(folder, "security")));
  expect(await store.describe()).toBe("the macOS Keychain");
  await store.set(user.home, "token", `a "b"\nc`);
  expect(await store.get(user.home, "token")).toBe(`a "b"\nc`);
  expect(readFileSync(join(folder, "arguments"), "utf8")).not.toContain(btoa(`a "b"\nc`));
});

test.each([2700, 6000])(
  "a secret of %i bytes is whole in the Keychain, and goes whole",
  async (size) => {
    const user = testUser();
    const folder = user.folder("tool", { security: SECURITY });
    chmodSync(join(folder, "security"), 0o755);
    const store = new SecretStore(() => keychain(join(folder, "security")));
    await store.set(user.home, "token", "x".repeat(size));
    expect(await store.get(user.home, "token")).toBe("x".repeat(size));
    expect(readFileSync(join(user.home, "secrets.json"), "utf8")).not.toContain("xxx");
    await store.delete(user.home, "token");
    expect(readdirSync(folder)).toEqual(["arguments", "security"]);
  },
);
