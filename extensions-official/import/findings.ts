import { type JsonObject, messageOf, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { DirectiveFile } from "./formats/psh.ts";
import type { Platform } from "./template/commands.ts";
import { isText, join, type Piece, staticText, Untranslatable } from "./template/pieces.ts";

const MAX_KEY_LENGTH = 60;

export const MAX_SNIPPETS = 300_000;

/** One entry of another tool, with its macros translated. */
export interface Draft {
  /** Each becomes a snippet. With none, it is found in the popup alone. */
  abbreviations?: readonly string[] | undefined;
  /** Names for the popup that do not expand by themselves. */
  keys?: readonly string[] | undefined;
  body: readonly Piece[];
  html?: readonly Piece[] | undefined;
  /** The body is an address to open. */
  isUrl?: boolean | undefined;
  /** More fields of a snippet, as `config.json` spells them. */
  fields?: JsonObject & {
    key?: string | undefined;
    label?: string | undefined;
    regex?: boolean | undefined;
  };
}

/** An entry that is ready to be added. */
export interface Entry {
  name: string;
  snippets: JsonObject[];
  commands: readonly string[];
  warnings: readonly string[];
}

export type Remark = { name: string; reason: string };

/** A space would close the popup. */
export const withoutSpaces = (key: string): string => key.trim().replace(/\s+/g, "-");

/** What is typed after the trigger: `:sig` gives `sig`, and `Best regards` gives `Best-regards`. */
export function keyFor(name: string): string {
  const words = name.replace(/^[:;,./\\!@#]+(?=[^:;,./\\!@#\s])/, "");
  return [...withoutSpaces(words)].slice(0, MAX_KEY_LENGTH).join("") || "snippet";
}

/** In a regular expression's snippet `$1` is a group, and `$$1` is the text. */
const protectDollars = (template: string): string => template.replace(/\$(?=[1-9])/g, () => "$$");

/** In HTML a macro's argument is markup too, where `<` would start a tag. */
function asMarkup(piece: Piece): Piece {
  if (isText(piece)) return piece;
  const code = piece.code.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return { ...piece, code };
}

function toEntry(name: string, category: string, draft: Draft): Entry {
  const { body, html, fields: { key: ownKey = "", ...fields } = {} } = draft;
  const { commands, warnings } = join([...body, ...(html ?? [])]);
  const isPlain = [body, html ?? []].every((pieces) => staticText(pieces) !== undefined);
  const write = (pieces: readonly Piece[]): string | undefined => {
    if (isPlain) return staticText(pieces);
    return fields.regex ? protectDollars(join(pieces).code) : join(pieces).code;
  };
  const shared = {
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value)),
    ...(ownKey.trim() && { key: withoutSpaces(ownKey) }),
    [draft.isUrl ? "url" : "expand"]: write(body),
    ...(html && { html: write(html.map(asMarkup)) }),
    ...(isPlain && { plain: true }),
    category,
  };

  const abbreviations = [...new Set(draft.abbreviations)].filter(Boolean);
  const keys = [...new Set(draft.keys)].filter(Boolean);
  const snippets: JsonObject[] = [
    ...abbreviations.map((abbreviation) => ({
      key: keyFor(abbreviation),
      abbreviation,
      ...shared,
    })),
    ...keys.map((key) => ({ key: keyFor(key), ...shared })),
  ];
  if (snippets.length === 0) snippets.push({ key: keyFor(fields.label || name), ...shared });
  return { name, snippets, commands, warnings };
}

/** Says which field of an entry has the wrong shape. */
export function describeFault(error: unknown): string {
  if (!v.isValiError(error)) return messageOf(error);
  const [issue] = error.issues;
  const field = v.getDotPath(issue);
  if (field === null) return "It is not a set of fields.";
  if (issue.type === "non_empty") return `Its “${field}” is empty.`;
  return `Its “${field}” ${issue.input === undefined ? "is missing" : "has the wrong type"}.`;
}

/** A reader calls it as soon as it knows a count, before the entries fill the memory. */
export function checkSnippetCount(count: number): void {
  if (count <= MAX_SNIPPETS) return;
  throw new TabextError("limit", "One import can hold 300,000 snippets at most.");
}

/** All that the files of one import hold. */
export class Findings {
  readonly entries: Entry[] = [];
  readonly skipped: Remark[] = [];
  /** Entries for `custom_providers`. */
  readonly providers: { id: string; command: string; definition: JsonObject }[] = [];
  readonly directiveFiles: DirectiveFile[] = [];
  /** The system that its commands are to run on. */
  readonly platform: Platform;
  #snippetCount = 0;

  constructor(platform: Platform) {
    this.platform = platform;
  }

  /** One bad entry is listed with its reason, and the others go on. */
  add(name: string, category: string, makeDraft: () => Draft): void {
    try {
      const entry = toEntry(name, category, makeDraft());
      this.entries.push(entry);
      this.#snippetCount += entry.snippets.length;
    } catch (error) {
      if (!(error instanceof Untranslatable || v.isValiError(error))) throw error;
      this.skip(name, describeFault(error));
    }
    checkSnippetCount(this.#snippetCount + this.skipped.length);
  }

  skip(name: string, reason: string): void {
    this.skipped.push({ name, reason });
  }
}

/** What to call an entry that may be malformed: the first of these fields that it has. */
export function nameOf(entry: unknown, fields: readonly string[], fallback: string): string {
  const values = v.is(v.looseObject({}), entry) ? fields.flatMap((field) => entry[field]) : [];
  return (
    values.find((value): value is string => typeof value === "string" && value !== "") ?? fallback
  );
}
