import type { Keyring } from "./os.ts";

/** A store of passwords whose items are short. */
export interface ShortItems {
  /** Characters of base64 in one item. */
  longest: number;
  read(item: string): Promise<string | undefined>;
  has(item: string): Promise<boolean>;
  write(item: string, text: string): Promise<void>;
  /** False when it was not there. */
  remove(item: string): Promise<boolean>;
}

const itemOf = (account: string, part: number): string =>
  part === 0 ? account : `${account}.${part}`;

/** Keeps a longer value in several items. */
export function keyringInParts(name: string, items: ShortItems): Keyring {
  const { longest } = items;
  return {
    name,
    async get(account) {
      let value = "";
      for (let part = 0; value.length === part * longest; part++) {
        value += (await items.read(itemOf(account, part))) ?? "";
      }
      return value || undefined;
    },
    has: (account) => items.has(account),
    async set(account, value) {
      for (let part = 0; part * longest < value.length; part++) {
        await items.write(itemOf(account, part), value.slice(part * longest, (part + 1) * longest));
      }
    },
    async delete(account) {
      let part = 0;
      while (await items.remove(itemOf(account, part))) part++;
    },
  };
}
