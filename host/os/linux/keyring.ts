import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Keyring } from "../os.ts";
import { toolAt } from "../posix/keyring-tool.ts";
import { findProgram } from "../programs.ts";

function secretService(path: string): Keyring {
  const run = toolAt(path, (exitCode, stderr) => exitCode === 1 && stderr === "");
  const item = (account: string): string[] => ["service", "tabext", "account", account];
  return {
    name: "the system keyring",
    get: (account) => run(["lookup", ...item(account)]),
    // Unlike a look-up, a search lists what is locked.
    has: async (account) => Boolean(await run(["search", ...item(account)])),
    set: async (account, value) =>
      void (await run(["store", "--label=Tabext", ...item(account)], value)),
    delete: async (account) => void (await run(["clear", ...item(account)])),
  };
}

function hasSessionBus(): boolean {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: runtimeFolder } = process.env;
  return Boolean(address || (runtimeFolder && existsSync(join(runtimeFolder, "bus"))));
}

export function findKeyring(): Keyring | undefined {
  const secretTool = hasSessionBus() ? findProgram("secret-tool") : undefined;
  return secretTool ? secretService(secretTool) : undefined;
}

export function explainNoKeyring(): string {
  return hasSessionBus()
    ? "a keyring needs libsecret-tools"
    : "there is no D-Bus session, so no keyring";
}
