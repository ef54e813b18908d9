import { type ConfigEdit, type ConfigPath, type Json, TabextError } from "@tabext/sdk";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Collection, type Entry, joinEntries, type Piece, split } from "./jsonc-pieces.ts";
import { valueFault } from "./jsonc.ts";

/** Keys get their turn after this many edits. */
const EDITS_IN_A_TURN = 250;

type Step = ConfigPath[number];

interface Layout {
  eol: string;
  /** One level of indentation. */
  unit: string;
}

/** A collection, and the indentation of the line on which it starts. */
interface Place {
  collection: Collection;
  indent: string;
}

function indexOf({ isObject, entries }: Collection, step: Step): number {
  if (typeof step === "number") return !isObject && step < entries.length ? step : -1;
  const exact = entries.findIndex(({ key }) => key?.name === step);
  if (exact !== -1) return exact;
  return entries.findIndex(({ key }) => key?.name.toLowerCase() === step.toLowerCase());
}

/** The indentation of an entry's line. It has none while it is on its collection's first line. */
function indentOf({ entries }: Collection, index: number): string | undefined {
  for (let at = index; at >= 0; at--) {
    const before = entries[at]?.before ?? "";
    const lineStart = before.lastIndexOf("\n") + 1;
    if (lineStart > 0) return /^[ \t]*/.exec(before.slice(lineStart))?.[0];
  }
  return undefined;
}

/** A value as it is written among its siblings: on their one line, or indented as they are. */
function written(value: Json, indent: string | undefined, { eol, unit }: Layout): string {
  const lines = JSON.stringify(value, undefined, unit).split("\n");
  if (indent === undefined) return lines.map((line) => line.trim()).join(" ");
  return lines.join(eol + indent);
}

/** Takes out the entry and one comma. Every comment stays. */
function remove(collection: Collection, index: number): void {
  const { entries } = collection;
  const [entry] = entries.splice(index, 1);
  if (!entry) return;
  const [previous, next] = [entries[index - 1], entries[index]];
  const following = entry.comma.slice(0, -1) + (next?.before ?? collection.tail);
  const comments = entry.before.trimEnd();
  // Taking the line break before it could join what follows to a comment above.
  const keepsBreak =
    entry.before.includes("\n", comments.length) && !/^[ \t]*\r?\n/.test(following);
  let gap = (keepsBreak ? entry.before : comments) + following;
  if (entry.comma === "" && previous) {
    gap = previous.comma.slice(0, -1) + gap;
    previous.comma = "";
  }
  if (next) next.before = gap;
  else collection.tail = gap;
}

/** Adds a last entry, after any comment that ends the line of the one before. */
function append({ collection, indent }: Place, step: Step, value: Json, layout: Layout): void {
  const { entries, tail } = collection;
  const last = entries.at(-1);
  const ownIndent = last ? indentOf(collection, entries.length - 1) : indent + layout.unit;
  let comment = "";
  if (!last) comment = tail.trimEnd();
  else if (ownIndent !== undefined) comment = /^[ \t]*\/\/[^\r\n]*/.exec(tail)?.[0] ?? "";

  entries.push({
    before: ownIndent === undefined ? " " : comment + layout.eol + ownIndent,
    key: typeof step === "string" ? { name: step, text: `${JSON.stringify(step)}: ` } : undefined,
    value: written(value, ownIndent, layout),
    comma: last?.comma ? "," : "",
  });
  if (last) last.comma ||= ",";
  collection.tail = last ? tail.slice(comment.length) : layout.eol + indent;
}

function opened(entry: Entry): Piece {
  if (typeof entry.value === "string" && /^[[{]/.test(entry.value))
    entry.value = split(entry.value);
  return entry.value;
}

function wrapped(path: ConfigPath, value: Json): Json {
  return path.reduceRight<Json>(
    (inner, step) => (typeof step === "string" ? { [step]: inner } : [inner]),
    value,
  );
}

/** Anything beside the one value could close it, and add a key that needs another permission. */
function checkedText({ path, text = "" }: ConfigEdit): string {
  const refuse = (cause: string): never => {
    throw new TabextError("invalid", `The text for "${path.join(".")}" is refused. ${cause}`);
  };
  const fault = valueFault(text);
  if (fault !== undefined) refuse(fault);
  const value = text.trim();
  const isBare = split(`[${value}\n]`).entries[0]?.value === value;
  return isBare ? value : refuse("A comment must stand inside the value.");
}

/** `file` is a list whose one entry is the whole config. With `text`, the entry must be there. */
function apply(file: Collection, { path, value, text }: ConfigEdit, layout: Layout): void {
  let place: Place = { collection: file, indent: "" };
  for (const [depth, step] of [0, ...path].entries()) {
    const { collection } = place;
    const index = indexOf(collection, step);
    const entry = collection.entries[index];
    const rest = path.slice(depth);
    if (!entry)
      return value === undefined ? undefined : append(place, step, wrapped(rest, value), layout);

    const indent = indentOf(collection, index);
    if (text !== undefined && rest.length === 0) {
      const lineStart = layout.eol + (indent ?? place.indent);
      entry.value = text.replace(/\r?\n/g, layout.eol).replace(/\r?\n(?!\r?\n)/g, lineStart);
      return;
    }
    if (value === undefined && rest.length === 0) return remove(collection, index);
    if (value !== undefined && (rest.length === 0 || entry.value === "null")) {
      entry.value = written(wrapped(rest, value), indent, layout);
      return;
    }

    const inner = opened(entry);
    if (typeof inner === "string" || inner.isObject !== (typeof rest[0] === "string")) {
      if (value === undefined) return;
      const holder = path.slice(0, depth).join(".");
      throw new TabextError("invalid", `"${holder}" in the config cannot hold "${rest[0]}".`);
    }
    place = { collection: inner, indent: indent ?? place.indent };
  }
}

/** The line break ends a comment on the last line. */
const asFile = (text: string): Collection => split(`[${text}\n]`);

/** The value of a top-level key as it is written, in the form that an edit's `text` takes. */
export function textOfKey(text: string, key: string): string | undefined {
  const config = split(String(asFile(text).entries[0]?.value));
  const index = indexOf(config, key);
  const value = config.entries[index]?.value;
  if (typeof value !== "string") return undefined;
  return value.replaceAll("\r\n", "\n").replaceAll(`\n${indentOf(config, index) ?? ""}`, "\n");
}

/** Changes values in place, one edit after the other. Comments and the layout of the rest stay. */
export async function editConfig(original: string, edits: readonly ConfigEdit[]): Promise<string> {
  const text = original.trim() === "" ? "{}\n" : original;
  const layout = {
    eol: text.includes("\r\n") ? "\r\n" : "\n",
    unit: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ",
  };
  const file = asFile(text);
  for (const [index, edit] of edits.entries()) {
    const { path } = edit;
    if (edit.text === undefined) apply(file, edit, layout);
    else {
      apply(file, { path, value: null }, layout);
      apply(file, { path, text: checkedText(edit) }, layout);
    }
    if ((index + 1) % EDITS_IN_A_TURN === 0) await nextTurn();
  }
  return joinEntries(file.entries) + file.tail.slice(0, -1);
}
