import type { Json, JsonObject } from "@tabext/sdk";
import { isList } from "./json.ts";
import { inBatches } from "./pacing.ts";

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Some entries of a list, and their lines. */
interface Batch {
  entries: readonly Json[];
  bytes: Uint8Array;
}

const encoder = new TextEncoder();

function encodeBatch(entries: readonly Json[], previous: Batch | undefined): Batch {
  const isUnchanged =
    previous?.entries.length === entries.length &&
    previous.entries.every((entry, index) => entry === entries[index]);
  if (isUnchanged) return previous;
  const lines = entries.map((entry) => `\n    ${JSON.stringify(entry)}`);
  return { entries, bytes: encoder.encode(lines.join(",")) };
}

/**
 * Writes each entry of a list on a line of its own: easy to read, to search and to compare.
 * It encodes in batches, since a large library would not fit in memory as one string too, and
 * keeps them for the next document. So an entry must never be changed in place.
 */
export class JsonFormatter {
  readonly #batches = new Map<string, readonly Batch[]>();

  async format(document: JsonObject): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    const write = (text: string): number => parts.push(encoder.encode(text));

    for (const [name, value] of Object.entries(document)) {
      if (value === undefined) continue;
      write(`${parts.length === 0 ? "{" : ","}\n  ${JSON.stringify(name)}: `);
      if (!isList(value) || value.length === 0) {
        write(JSON.stringify(value, undefined, 2).replaceAll("\n", "\n  "));
        continue;
      }
      for (const [index, { bytes }] of (await this.#encodeList(name, value)).entries()) {
        write(index === 0 ? "[" : ",");
        parts.push(bytes);
      }
      write("\n  ]");
    }
    write("\n}\n");
    return joinBytes(parts);
  }

  async #encodeList(name: string, list: readonly Json[]): Promise<Batch[]> {
    const previous = this.#batches.get(name) ?? [];
    const batches: Batch[] = [];
    for await (const entries of inBatches(list)) {
      batches.push(encodeBatch(entries, previous[batches.length]));
    }
    this.#batches.set(name, batches);
    return batches;
  }
}
