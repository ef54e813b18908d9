import { type Problem, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { readTextIfThere } from "../os/file-errors.ts";
import { move, onceLetGo } from "../os/held-files.ts";
import { withLock } from "../os/lock.ts";
import { writeAtomically } from "./atomic-write.ts";
import { watchFile } from "./watch.ts";

export interface StoredFormat<Data> {
  version: number;
  schema: v.GenericSchema<unknown, Data>;
  empty(): Data;
  /** Told when a damaged file is set aside. */
  onDamage?: ((problem: Problem) => void) | undefined;
}

const Versioned = v.object({ version: v.number() });

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * A JSON file that the host keeps: versioned, written atomically under a lock, recovered from its
 * last good copy when damaged, and never overwritten when a newer Tabext wrote it.
 */
export class StoredFile<Data extends object> {
  readonly path: string;
  readonly #lastGoodPath: string;
  readonly #format: StoredFormat<Data>;

  constructor(path: string, format: StoredFormat<Data>) {
    this.path = path;
    this.#lastGoodPath = `${path}.last-good`;
    this.#format = format;
  }

  async read(): Promise<Data> {
    const data = await this.#parse(this.path);
    if (data !== "damaged") return data ?? this.#format.empty();
    return withLock(this.path, () => this.#readOrRecover());
  }

  /** Applies a change to what is on disk now, so that no other process's change is lost. */
  async update(change: (data: Data) => void | Promise<void>): Promise<Data> {
    return withLock(this.path, async () => {
      const data = await this.#readOrRecover();
      await change(data);
      await this.#write(data);
      return data;
    });
  }

  watch(onChange: () => void): () => void {
    return watchFile(this.path, onChange);
  }

  async #parse(path: string): Promise<Data | "damaged" | undefined> {
    const text = await onceLetGo(() => readTextIfThere(path));
    if (text === undefined) return undefined;
    const json = parseJson(text);
    if (!v.is(Versioned, json)) return "damaged";
    if (json.version > this.#format.version) {
      const cause = `was written by a newer Tabext (format ${json.version})`;
      throw new TabextError("invalid", `${path} ${cause}. Update Tabext to use it.`);
    }
    const result = v.safeParse(this.#format.schema, json);
    return result.success ? result.output : "damaged";
  }

  async #readOrRecover(): Promise<Data> {
    const data = await this.#parse(this.path);
    if (data !== "damaged") return data ?? this.#format.empty();

    const asidePath = `${this.path}.damaged-${Date.now()}`;
    await move(this.path, asidePath);
    const lastGood = await this.#parse(this.#lastGoodPath);
    const recovered = lastGood === "damaged" ? undefined : lastGood;
    if (recovered) await this.#write(recovered);
    const outcome = recovered ? "Its last good copy is in use" : "It starts afresh";
    const message = `The file was damaged, and is kept as ${asidePath}. ${outcome}.`;
    this.#format.onDamage?.({ severity: "warning", file: this.path, message });
    return recovered ?? this.#format.empty();
  }

  async #write(data: Data): Promise<void> {
    const text = `${JSON.stringify({ version: this.#format.version, ...data }, undefined, 2)}\n`;
    await writeAtomically(this.path, text);
    await writeAtomically(this.#lastGoodPath, text);
  }
}
