// Lists and objects of config.json as they are written, so that an entry moves with its comments.
import type { Json } from "@tabext/sdk";
import { visit } from "jsonc-parser";
import { isList, isObject } from "../storage/json.ts";

/** A value, and its text where that is known. */
export interface Written {
  value: Json | undefined;
  /** Its lines lack the indentation of the line on which it starts. */
  text: string | undefined;
}

export interface EntryText {
  /** A member's name. */
  name?: string | undefined;
  text: string;
  /** The comments before it. */
  above: readonly string[];
  /** The comments that end its line. */
  beside: readonly string[];
  followsEmptyLine: boolean;
}

export interface CollectionText<Entry = EntryText> {
  entries: Entry[];
  /** The comments after the last entry's line. */
  tail: readonly string[];
  /** Absent while all entries are on the first line. */
  indent: string | undefined;
  hasTrailingComma: boolean;
}

export type WrittenEntry = EntryText & { value: Json };

const LENIENT = { allowTrailingComma: true };

export function commentsIn(text: string | undefined): string[] {
  const comments: string[] = [];
  if (!text?.includes("/")) return comments;
  const onComment = (offset: number, length: number): void =>
    void comments.push(text.slice(offset, offset + length));
  visit(text, { onComment }, LENIENT);
  return comments;
}

/** Splits one level of a valid list or object. */
export function splitText(text: string): CollectionText {
  const entries: EntryText[] = [];
  let above: string[] = [];
  let indent: string | undefined;
  let name: string | undefined;
  let [depth, valueStart, lastEnd] = [0, 0, 0];
  let [followsEmptyLine, isOnEntrysLine, hasTrailingComma] = [false, false, false];

  function take(start: number, end: number): string {
    const gap = text.slice(lastEnd, start);
    const lineIndent = /\n([ \t]*)[^\n]*$/.exec(gap)?.[1];
    if (lineIndent !== undefined) [indent, isOnEntrysLine] = [lineIndent, false];
    followsEmptyLine ||= /\n[ \t]*\n/.test(gap);
    lastEnd = end;
    return text.slice(start, end).replaceAll(`\n${indent ?? ""}`, "\n");
  }

  function onValue(start: number, end: number): void {
    if (depth !== 1) return;
    entries.push({ name, text: take(start, end), above, beside: [], followsEmptyLine });
    [above, followsEmptyLine, isOnEntrysLine, hasTrailingComma] = [[], false, true, false];
  }

  function onComment(offset: number, length: number): void {
    if (depth !== 1) return;
    const comment = take(offset, offset + length);
    const last = entries.at(-1);
    if (last && isOnEntrysLine) last.beside = [...last.beside, comment];
    else above.push(comment);
  }

  function onBegin(offset: number): void {
    if (depth++ === 1) valueStart = offset;
  }

  function onEnd(offset: number): void {
    depth--;
    onValue(valueStart, offset + 1);
  }

  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: onBegin,
    onArrayBegin: onBegin,
    onObjectEnd: onEnd,
    onArrayEnd: onEnd,
    onComment,
    onLiteralValue: (_value, offset, length) => onValue(offset, offset + length),
    onObjectProperty(property) {
      if (depth === 1) name = property;
    },
    onSeparator(sign) {
      if (depth === 1) hasTrailingComma = sign === ",";
    },
  };
  visit(text, visitor, LENIENT);
  return { entries, tail: above, indent, hasTrailingComma };
}

/** What is no list has no entries. */
export function listOf({ value, text }: Written): CollectionText<WrittenEntry> {
  const values = isList(value) ? value : [];
  const list = splitText(text?.startsWith("[") ? text : JSON.stringify(values));
  const entries = list.entries.map((entry, index) => ({ ...entry, value: values[index] ?? null }));
  return { ...list, entries };
}

/** Makes the function that gives an object's members. What is no object has none. */
export function membersOf({ value, text }: Written): (name: string) => Written {
  const entries = text?.startsWith("{") ? splitText(text).entries : [];
  return (name) => ({
    value: isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined,
    text: entries.find((entry) => entry.name === name)?.text,
  });
}

export function commentsOf({ above, text, beside }: EntryText): string[] {
  return [...above, ...commentsIn(text), ...beside];
}

/** Gives each entry a line of its own. */
export function joinList({ entries, tail, indent, hasTrailingComma }: CollectionText): string {
  const parts = entries.flatMap(({ text, above, beside, followsEmptyLine }, index) => {
    const comma = hasTrailingComma || index < entries.length - 1 ? "," : "";
    // A comment that starts with // would swallow any other behind it.
    const [onItsLine, ...others] = beside;
    const line = onItsLine === undefined ? text + comma : `${text}${comma} ${onItsLine}`;
    return [...(followsEmptyLine ? [""] : []), ...above, ...others, line];
  });
  const body = [...parts, ...tail].join("\n");
  if (body === "") return "[]";
  return `[${`\n${body}`.replace(/\n(?!\n)/g, `\n${indent ?? "  "}`)}\n]`;
}
