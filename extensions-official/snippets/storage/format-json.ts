import type { JsonObject } from "@tabext/sdk";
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

/**
 * Writes each entry of a list on a line of its own: easy to read, to search and to compare.
 * It is encoded piece by piece, since a large library would not fit in memory as one string too.
 */
export async function formatJson(document: JsonObject): Promise<Uint8Array> {
  const encoder = new TextEncoder();
  const parts: Uint8Array[] = [];
  const write = (text: string): number => parts.push(encoder.encode(text));

  for (const [name, value] of Object.entries(document)) {
    if (value === undefined) continue;
    write(`${parts.length === 0 ? "{" : ","}\n  ${JSON.stringify(name)}: `);
    if (!isList(value) || value.length === 0) {
      write(JSON.stringify(value, undefined, 2).replaceAll("\n", "\n  "));
      continue;
    }
    let opening = "[";
    for await (const entries of inBatches(value)) {
      write(opening + entries.map((entry) => `\n    ${JSON.stringify(entry)}`).join(","));
      opening = ",";
    }
    write("\n  ]");
  }
  write("\n}\n");
  return joinBytes(parts);
}
