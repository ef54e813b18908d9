import type { Keyring } from "../os.ts";
import { toolAt } from "../posix/keyring-tool.ts";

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
