import { TabextError } from "@tabext/sdk";
import type { Extension } from "../../extensions/extension.ts";

const MAX_HELD = 256;

type Release = () => void | Promise<void>;

/** One extension's watches and locks. All are released when its isolate stops. */
export class Held {
  readonly #extension: Extension;
  readonly #releases = new Map<number, Release>();

  constructor(extension: Extension) {
    this.#extension = extension;
  }

  /** `signal` is that of the call that acquired it, which the isolate may not have outlived. */
  async add(id: number, signal: AbortSignal, release: Release): Promise<void> {
    if (signal.aborted || this.#releases.has(id) || this.#releases.size >= MAX_HELD) {
      await release();
      throw new TabextError("limit", `An extension may hold ${MAX_HELD} watches and locks.`);
    }
    const unsubscribe = this.#extension.onStop(() => void this.release(id));
    this.#releases.set(id, () => {
      unsubscribe();
      return release();
    });
  }

  async release(id: number): Promise<void> {
    const release = this.#releases.get(id);
    this.#releases.delete(id);
    await release?.();
  }
}
