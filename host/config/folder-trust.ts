import { createHash } from "node:crypto";
import { join } from "node:path";
import * as v from "valibot";
import { Emitter } from "../base/emitter.ts";
import { StoredFile } from "../storage/stored-file.ts";

const Trusted = v.object({
  folders: v.array(v.object({ root: v.string(), digests: v.array(v.string()) })),
});

function digestOf(claim: string): string {
  return createHash("sha256").update(claim).digest("hex");
}

/**
 * Which of a project's commands and templates the user has agreed to. Each is trusted by its
 * digest, so that changing one asks again while adding a plain snippet does not.
 */
export class FolderTrust {
  readonly changed = new Emitter();
  readonly #file: StoredFile<v.InferOutput<typeof Trusted>>;
  #unwatch: (() => void) | undefined;
  #digests = new Map<string, ReadonlySet<string>>();

  constructor(home: string) {
    const format = { version: 1, schema: Trusted, empty: () => ({ folders: [] }) };
    this.#file = new StoredFile(join(home, "trusted-folders.json"), format);
  }

  async load(): Promise<void> {
    const { folders } = await this.#file.read();
    this.#digests = new Map(folders.map(({ root, digests }) => [root, new Set(digests)]));
    this.changed.emit();
  }

  watch(onError: (error: unknown) => void): void {
    this.#unwatch = this.#file.watch(() => void this.load().catch(onError));
  }

  close(): void {
    this.#unwatch?.();
  }

  covers(root: string, claim: string): boolean {
    return this.#digests.get(root)?.has(digestOf(claim)) ?? false;
  }

  /** Tells whether anything in it was trusted. */
  async forget(root: string): Promise<boolean> {
    await this.load();
    if (!this.#digests.has(root)) return false;
    await this.set(root, []);
    return true;
  }

  /** Replaces all that is trusted in a folder. No claims means no trust. */
  async set(root: string, claims: readonly string[]): Promise<void> {
    await this.#file.update((trusted) => {
      trusted.folders = trusted.folders.filter((folder) => folder.root !== root);
      if (claims.length > 0) trusted.folders.push({ root, digests: claims.map(digestOf) });
    });
    await this.load();
  }
}
