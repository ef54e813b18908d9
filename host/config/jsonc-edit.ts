import { type ConfigEdit, type ConfigPath, type Json, TabextError } from "@tabext/sdk";
import {
  applyEdits,
  createScanner,
  type Edit,
  findNodeAtLocation,
  type FormattingOptions,
  modify,
  type Node,
  parseTree,
} from "jsonc-parser";
import { isObject, LENIENT, member, parseLeniently, spelledKey } from "./jsonc.ts";

function formattingOf(text: string): FormattingOptions {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  return { eol, insertSpaces: !indent.startsWith("\t"), tabSize: indent.length };
}

function spelledPath(root: Json | undefined, path: ConfigPath): (string | number)[] {
  let value = root;
  return path.map((step) => {
    const spelled = typeof step === "string" && isObject(value) ? spelledKey(value, step) : step;
    value = Array.isArray(value) ? value[Number(step)] : member(value, String(step));
    return spelled;
  });
}

function commaAfter(text: string, node: Node): Edit[] {
  const scanner = createScanner(text, true);
  scanner.setPosition(node.offset + node.length);
  scanner.scan();
  const offset = scanner.getTokenOffset();
  return text[offset] === "," ? [{ offset, length: 1, content: "" }] : [];
}

/** The entry and one comma. The library's own removal takes the neighbours' comments along. */
function removal(text: string, path: (string | number)[]): Edit[] {
  const root = parseTree(text, [], LENIENT);
  const value = root && findNodeAtLocation(root, path);
  const entry = value?.parent?.type === "property" ? value.parent : value;
  if (entry === undefined) return [];

  const siblings = entry.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(entry) - 1];
  const ownComma = commaAfter(text, entry);
  const comma = ownComma.length === 0 && previous ? commaAfter(text, previous) : ownComma;

  const before = text.slice(0, entry.offset);
  const space = before.slice(before.trimEnd().length);
  // Taking the line break before it could join what follows to a comment above.
  const endsItsLine = /^[ \t]*,?[ \t]*\r?\n/.test(text.slice(entry.offset + entry.length));
  const lead = endsItsLine || !space.includes("\n") ? space.length : 0;
  return [...comma, { offset: entry.offset - lead, length: entry.length + lead, content: "" }];
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
}

/** A value as it is written among its siblings: on their one line, or indented as they are. */
function written(text: string, value: Json, sibling: Node): { json: string; lead: string } {
  const { eol = "\n", insertSpaces, tabSize } = formattingOf(text);
  const isInline = !text.slice(sibling.parent?.offset, sibling.offset).includes("\n");
  const lines = JSON.stringify(value, undefined, insertSpaces ? tabSize : "\t").split("\n");
  if (isInline) return { json: lines.map((line) => line.trim()).join(" "), lead: " " };
  const lead = eol + indentAt(text, sibling.offset);
  return { json: lines.join(lead), lead };
}

/** A new last entry, after any comment that ends the line of the one before. */
function addition(text: string, last: Node, name: string | number, value: Json): Edit[] {
  const { json, lead } = written(text, value, last);
  const entry = typeof name === "string" ? `${JSON.stringify(name)}: ${json}` : json;
  const [trailing] = commaAfter(text, last);
  const end = trailing ? trailing.offset + 1 : last.offset + last.length;
  const comment = lead === " " ? "" : (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(end))?.[0] ?? "");
  const content = trailing ? `${comment}${lead}${entry},` : `,${comment}${lead}${entry}`;
  return [{ offset: end, length: comment.length, content }];
}

/** The library lays the lines around a change out afresh, so it only fills what is empty. */
function setting(text: string, path: (string | number)[], value: Json): Edit[] {
  const root = parseTree(text, [], LENIENT);
  const existing = root && findNodeAtLocation(root, path);
  if (existing) {
    const entry = existing.parent?.type === "property" ? existing.parent : existing;
    return [
      {
        offset: existing.offset,
        length: existing.length,
        content: written(text, value, entry).json,
      },
    ];
  }

  const [parentPath, name = ""] = [path.slice(0, -1), path.at(-1)];
  const parent = root && findNodeAtLocation(root, parentPath);
  if (parent?.type !== (typeof name === "string" ? "object" : "array")) {
    if (parent && parent.type !== "null") {
      throw new TabextError(
        "invalid",
        `"${parentPath.join(".")}" in the config cannot hold "${name}".`,
      );
    }
    return setting(text, parentPath, typeof name === "string" ? { [name]: value } : [value]);
  }
  const last = parent.children?.at(-1);
  if (last) return addition(text, last, name, value);
  return modify(text, path, value, { formattingOptions: formattingOf(text) });
}

/** Changes values in place. Comments and the layout of the rest stay. */
export function editConfig(original: string, edits: readonly ConfigEdit[]): string {
  let text = original.trim() === "" ? "{}\n" : original;
  for (const { path, value } of edits) {
    const spelled = spelledPath(parseLeniently(text), path);
    text = applyEdits(
      text,
      value === undefined ? removal(text, spelled) : setting(text, spelled, value),
    );
  }
  return text;
}
