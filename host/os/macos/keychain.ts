import { keyringInParts } from "../keyring-parts.ts";
import type { Keyring } from "../os.ts";
import { toolAt } from "../posix/keyring-tool.ts";

const KEYCHAIN_ITEM_NOT_FOUND = 44;
/** `security -i` cuts a line at 4,096 bytes, so a longer value is kept in several items. */
const KEYCHAIN_PART_LENGTH = 3600;

export function keychain(path = "/usr/bin/security"): Keyring {
  const run = toolAt(path, (exitCode) => exitCode === KEYCHAIN_ITEM_NOT_FOUND);
  const named = (item: string): string[] => ["-s", "Tabext", "-a", item];
  return keyringInParts("the macOS Keychain", {
    longest: KEYCHAIN_PART_LENGTH,
    read: (item) => run(["find-generic-password", ...named(item), "-w"]),
    has: async (item) => (await run(["find-generic-password", ...named(item)])) !== undefined,
    write: async (item, text) =>
      void (await run(["-i"], `add-generic-password -U ${named(item).join(" ")} -w ${text}\n`)),
    remove: async (item) => (await run(["delete-generic-password", ...named(item)])) !== undefined,
  });
}
