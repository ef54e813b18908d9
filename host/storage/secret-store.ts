import { TabextError } from "@tabext/sdk";
import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { os } from "../os/current.ts";
import type { Keyring } from "../os/os.ts";
import { StoredFile } from "./stored-file.ts";

/** As base64, it fits what `secret-tool` reads. */
const MAX_SECRET_BYTES = 6000;
const MAX_SECRETS = 200;

const Entry = v.union([
  v.object({ key: v.string(), account: v.string() }),
  v.object({ key: v.string(), value: v.string() }),
]);
type Entry = v.InferOutput<typeof Entry>;

function indexOf(dataFolder: string): StoredFile<{ secrets: Entry[] }> {
  return new StoredFile(join(dataFolder, "secrets.json"), {
    version: 1,
    schema: v.object({ secrets: v.array(Entry) }),
    empty: () => ({ secrets: [] }),
  });
}

/**
 * Extensions' secrets. A 0600 file in each one's data folder lists them: by their account in the
 * keyring or, where there is none, with their value. So a secret that is not set costs no look-up.
 */
export class SecretStore {
  readonly #findKeyring: () => Keyring | undefined;

  constructor(find = os.findKeyring) {
    this.#findKeyring = find;
  }

  async get(dataFolder: string, key: string): Promise<string | undefined> {
    const { secrets } = await indexOf(dataFolder).read();
    const entry = secrets.find((each) => each.key === key);
    if (!entry || "value" in entry) return entry?.value;
    const keyring = this.#findKeyring();
    if (!keyring) {
      throw new TabextError("unavailable", "The secret is in the keyring, which is out of reach.");
    }
    const stored = await keyring.get(entry.account);
    if (stored !== undefined) return Buffer.from(stored, "base64").toString();
    if (!(await keyring.has(entry.account))) return undefined;
    throw new TabextError("unavailable", "The keyring is locked. Unlock it, and try again.");
  }

  /** Needs no keyring, so it never asks the user to unlock one. */
  async has(dataFolder: string, key: string): Promise<boolean> {
    const { secrets } = await indexOf(dataFolder).read();
    return secrets.some((each) => each.key === key);
  }

  async set(dataFolder: string, key: string, value: string): Promise<void> {
    if (Buffer.byteLength(value) > MAX_SECRET_BYTES) {
      throw new TabextError("limit", `A secret may have at most ${MAX_SECRET_BYTES} bytes.`);
    }
    const { secrets } = await indexOf(dataFolder).read();
    if (secrets.filter((each) => each.key !== key).length >= MAX_SECRETS) {
      throw new TabextError("limit", `An extension may keep at most ${MAX_SECRETS} secrets.`);
    }
    const account = value === "" ? undefined : await this.#putInKeyring(value);
    const entry = account === undefined ? { key, value } : { key, account };
    await this.#replace(dataFolder, (each) => each.key === key, [entry]);
  }

  delete(dataFolder: string, key: string): Promise<void> {
    return this.#replace(dataFolder, (each) => each.key === key, []);
  }

  eraseAll(dataFolder: string): Promise<void> {
    return this.#replace(dataFolder, () => true, []);
  }

  /** Some of them are in a keyring that is locked or out of reach, where erasing would leave them. */
  async hasUnreachable(dataFolder: string): Promise<boolean> {
    const { secrets } = await indexOf(dataFolder).read();
    try {
      // The first failure ends it, so the user is asked to unlock only once.
      for (const { key } of secrets) await this.get(dataFolder, key);
      return false;
    } catch {
      return true;
    }
  }

  /** Where a new secret would go, found by storing one. */
  async describe(): Promise<string> {
    const keyring = this.#findKeyring();
    const account = await this.#putInKeyring("probe");
    if (keyring && account) return keyring.delete(account).then(() => keyring.name);
    const cause = keyring ? `${keyring.name} does not answer` : os.explainNoKeyring();
    return `a file that only you can read (${cause})`;
  }

  /** Gives its new account, or `undefined` when no keyring kept it whole. */
  async #putInKeyring(value: string): Promise<string | undefined> {
    const keyring = this.#findKeyring();
    const account = randomUUID();
    const stored = Buffer.from(value).toString("base64");
    try {
      await keyring?.set(account, stored);
      if ((await keyring?.get(account)) === stored) return account;
      await keyring?.delete(account);
    } catch {
      // The file serves instead.
    }
    return undefined;
  }

  async #replace(
    dataFolder: string,
    isOld: (entry: Entry) => boolean,
    added: Entry[],
  ): Promise<void> {
    const index = indexOf(dataFolder);
    if (added.length === 0 && !existsSync(index.path)) return;
    let removed: Entry[] = [];
    await index.update((data) => {
      removed = data.secrets.filter(isOld);
      data.secrets = [...data.secrets.filter((entry) => !isOld(entry)), ...added];
    });
    for (const entry of removed) {
      if ("account" in entry) await this.#findKeyring()?.delete(entry.account);
    }
  }
}
