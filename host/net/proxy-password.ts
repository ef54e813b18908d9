import { TabextError } from "@tabext/sdk";
import { join } from "node:path";
import type { SecretStore } from "../storage/secret-store.ts";
import type { Proxy } from "./proxy.ts";

/** The secret is tied to its proxy, so that a changed address is never sent it. */
function accountOf({ url, credentials }: Proxy): string {
  return `${credentials?.user}@${url.origin}`;
}

/** The password for a proxy whose address names only its user. One is kept at a time. */
export class ProxyPassword {
  readonly #folder: string;
  readonly #secrets: SecretStore;

  constructor(home: string, secrets: SecretStore) {
    // No extension's folder starts with a dot.
    this.#folder = join(home, "data", ".proxy");
    this.#secrets = secrets;
  }

  get(proxy: Proxy): Promise<string | undefined> {
    return this.#secrets.get(this.#folder, accountOf(proxy));
  }

  async has(proxy: Proxy | undefined): Promise<boolean> {
    return proxy !== undefined && this.#secrets.has(this.#folder, accountOf(proxy));
  }

  /** An empty password erases the one that is kept. */
  async set(proxy: Proxy | undefined, password: string): Promise<void> {
    if (password === "") return this.#secrets.eraseAll(this.#folder);
    if (proxy?.credentials?.password !== "") {
      throw new TabextError(
        "invalid",
        "First set the proxy, with its user and no password: http://USER@HOST:PORT.",
      );
    }
    await this.#secrets.eraseAll(this.#folder);
    await this.#secrets.set(this.#folder, accountOf(proxy), password);
  }
}
