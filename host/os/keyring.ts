import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findProgram } from "./find-program.ts";
import { isHeadlessMac } from "./headless.ts";
import { runProgram } from "./programs.ts";

/** The system's store of passwords. Accounts are UUIDs and values base64, so nothing needs quoting. */
export interface Keyring {
  name: string;
  get(account: string): Promise<string | undefined>;
  /** Whether the item is there, though it may be locked. */
  has(account: string): Promise<boolean>;
  set(account: string, value: string): Promise<void>;
  delete(account: string): Promise<void>;
}

/** Long enough for the user to unlock it. */
const TIMEOUT_MS = 60_000;

type Tool = (args: string[], stdin?: string) => Promise<string | undefined>;

/** Runs a keyring's tool. A secret goes through stdin, since all users can see arguments. */
function toolAt(path: string, isMissing: (exitCode: number, stderr: string) => boolean): Tool {
  return async (args, stdin) => {
    const { exitCode, stdout, stderr } = await runProgram(path, args, {
      stdin,
      timeout: TIMEOUT_MS,
    });
    if (exitCode === 0) return stdout.trim();
    if (isMissing(exitCode, stderr)) return undefined;
    throw new TabextError("unavailable", `The keyring did not answer: ${stderr.trim()}`);
  };
}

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

const KEYCHAIN_ITEM_NOT_FOUND = 44;
/** `security -i` cuts a line at 4,096 bytes, so a longer value is kept in several items. */
const KEYCHAIN_PART_LENGTH = 3600;

export function keychain(path = "/usr/bin/security"): Keyring {
  const run = toolAt(path, (exitCode) => exitCode === KEYCHAIN_ITEM_NOT_FOUND);
  const item = (account: string, part: number): string[] => {
    return ["-s", "Tabext", "-a", part === 0 ? account : `${account}.${part}`];
  };
  return {
    name: "the macOS Keychain",
    async get(account) {
      let value = "";
      for (let part = 0; value.length === part * KEYCHAIN_PART_LENGTH; part++) {
        value += (await run(["find-generic-password", ...item(account, part), "-w"])) ?? "";
      }
      return value || undefined;
    },
    has: async (account) =>
      (await run(["find-generic-password", ...item(account, 0)])) !== undefined,
    async set(account, value) {
      for (let part = 0; part * KEYCHAIN_PART_LENGTH < value.length; part++) {
        const text = value.slice(part * KEYCHAIN_PART_LENGTH, (part + 1) * KEYCHAIN_PART_LENGTH);
        await run(["-i"], `add-generic-password -U ${item(account, part).join(" ")} -w ${text}\n`);
      }
    },
    async delete(account) {
      for (let part = 0; ; part++) {
        if ((await run(["delete-generic-password", ...item(account, part)])) === undefined) return;
      }
    },
  };
}

function hasSessionBus(): boolean {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: runtimeFolder } = process.env;
  return Boolean(address || (runtimeFolder && existsSync(join(runtimeFolder, "bus"))));
}

export function findKeyring(): Keyring | undefined {
  if (process.platform === "darwin") return isHeadlessMac() ? undefined : keychain();
  const secretTool = hasSessionBus() ? findProgram("secret-tool") : undefined;
  return secretTool ? secretService(secretTool) : undefined;
}

export function explainNoKeyring(): string {
  if (isHeadlessMac()) return "TABEXT_HEADLESS is set";
  return hasSessionBus()
    ? "a keyring needs libsecret-tools"
    : "there is no D-Bus session, so no keyring";
}
