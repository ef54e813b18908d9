import { statSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../../signing/files.ts";
import { move } from "../os/held-files.ts";
import { removeLeftovers, temporaryName } from "../storage/temporary-files.ts";

/** Differs between builds of Tabext, so that none reads what another has cached. */
function buildStamp(): string {
  const { ctimeMs, ino } = statSync(fileURLToPath(import.meta.url));
  return `${ino}:${ctimeMs}`;
}

/** A result that can be made again. Any damage, or another `key`, reads as no result. */
export class CacheFile<Value> {
  readonly #path: string;
  readonly #key: string;

  constructor(path: string, key: string) {
    this.#path = path;
    this.#key = key;
  }

  async read(): Promise<Value | undefined> {
    const text = await readFile(this.#path, "utf8").catch(() => "");
    const end = text.indexOf("\n");
    const json = text.slice(end + 1);
    return text.slice(0, end) === this.#checksum(json) ? JSON.parse(json) : undefined;
  }

  /** Never rejects: a full or read-only disk only costs time. Nothing is flushed, for speed. */
  async write(value: Value): Promise<void> {
    const json = JSON.stringify(value);
    const temporary = join(dirname(this.#path), temporaryName());
    try {
      await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 });
      await writeFile(temporary, `${this.#checksum(json)}\n${json}`, { mode: 0o600 });
      await move(temporary, this.#path);
      await removeLeftovers(dirname(this.#path));
    } catch {
      await rm(temporary, { force: true }).catch(() => undefined);
    }
  }

  #checksum(json: string): string {
    return sha256(`${buildStamp()}\n${this.#key}\n${json}`);
  }
}
