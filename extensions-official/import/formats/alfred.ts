import { messageOf, normalizeLineEnds } from "@tabext/sdk";
import { unzipSync } from "fflate";
import * as v from "valibot";
import { describeFault, type Findings, nameOf } from "../findings.ts";
import { BadFile, fileNameOf, parseJson, stemOf, textOf } from "../reading/file.ts";
import { parsePlist } from "../reading/plist.ts";
import { date } from "../template/dates.ts";
import { clipboardAt, CURSOR, include, random, UUID, withModifiers } from "../template/macros.ts";
import { macro, type Piece, translate, Untranslatable } from "../template/pieces.ts";

const MAX_UNPACKED_BYTES = 64 * 1024 * 1024;

export const AlfredFile = v.object({ alfredsnippet: v.looseObject({}) });

const Snippet = v.object({
  name: v.nullish(v.string(), ""),
  keyword: v.nullish(v.string(), ""),
  snippet: v.string(),
  dontautoexpand: v.optional(v.unknown()),
});

const Affixes = v.object({
  snippetkeywordprefix: v.optional(v.string(), ""),
  snippetkeywordsuffix: v.optional(v.string(), ""),
});

/** What the snippets of one collection share. */
export interface Collection {
  name: string;
  prefix: string;
  suffix: string;
}

const STYLES = new Map([
  ["short", { date: "M/d/yy", time: "h:mm a" }],
  ["medium", { date: "MMM d, yyyy", time: "h:mm:ss a" }],
  ["long", { date: "MMMM d, yyyy", time: "h:mm:ss a z" }],
  ["full", { date: "EEEE, MMMM d, yyyy", time: "h:mm:ss a zzzz" }],
]);
const ISO_STYLE = { date: "yyyy-MM-dd", time: "HH:mm:ss" };
const UNITS: Record<string, string> = { Y: "y", D: "d", W: "w", H: "h", S: "s" };

const MODIFIERS = "(?:\\.(?:uppercase|lowercase|capitals|capitalcase|trim|reverse|strip[a-z]+))*";
const PLACEHOLDER = new RegExp(
  "\\{(?<name>cursor|clipboard|snippet|random|var|(?:iso)?(?:datetime|date|time))" +
    `(?<offsets>(?: [+-]\\d{1,9}[YyMWwDdHhmSs])*)(?::(?<argument>[^\\s{}][^{}]{0,5000}?))?(?<modifiers>${MODIFIERS})\\}`,
  "g",
);

function datePattern(name: string, argument: string | undefined): string {
  const isIso = name.startsWith("iso");
  const style = isIso && argument === undefined ? ISO_STYLE : STYLES.get(argument ?? "medium");
  if (!style) return argument ?? "";
  if (name.endsWith("datetime")) return style.date + (isIso ? "'T'" : " 'at' ") + style.time;
  return name.endsWith("date") ? style.date : style.time;
}

function placeholder(
  name: string,
  offsets: string,
  argument: string | undefined,
): Piece | undefined {
  if (name === "cursor") return argument === undefined ? CURSOR : undefined;
  if (name === "clipboard")
    return /^\d*$/.test(argument ?? "") ? clipboardAt(Number(argument)) : undefined;
  if (/date|time/.test(name)) {
    const ownOffsets = offsets.replace(/[A-Z]/g, (unit) => UNITS[unit] ?? unit).trim();
    return date(datePattern(name, argument), ownOffsets);
  }
  if (argument === undefined) return undefined;
  if (name === "var") throw new Untranslatable("It uses a workflow's variable.");
  if (name === "snippet") return include(argument);
  if (argument.toUpperCase() === "UUID") return UUID;
  if (/^-?\d+\.\.-?\d+$/.test(argument)) return macro("random", argument);
  return random(argument.split(",").map((choice) => [choice.trim()]))[0];
}

export function readAlfredSnippet(
  entry: unknown,
  collection: Collection,
  findings: Findings,
): void {
  const { prefix, suffix } = collection;
  const title = nameOf(entry, ["name", "keyword"], "A snippet with no name");
  findings.add(title, collection.name, () => {
    const { name, keyword, snippet, dontautoexpand } = v.parse(Snippet, entry);
    const body = translate(normalizeLineEnds(snippet), PLACEHOLDER, ({ groups = {} }) => {
      const { name: type = "", offsets = "", argument, modifiers = "" } = groups;
      // One snippet may name another with or without the collection's affixes.
      const isBare =
        type === "snippet" &&
        argument &&
        !(argument.startsWith(prefix) && argument.endsWith(suffix));
      const piece = placeholder(type, offsets, isBare ? prefix + argument + suffix : argument);
      return piece && withModifiers(piece, modifiers.split(".").slice(1));
    });
    const names = keyword ? [prefix + keyword + suffix] : [];
    return { [dontautoexpand ? "keys" : "abbreviations"]: names, body, fields: { label: name } };
  });
}

/** `info` is the collection's `info.plist`, if it has one. */
export function readCollection(name: string, info: Uint8Array | undefined): Collection {
  const affixes = v.parse(Affixes, info ? parsePlist(info) : {});
  return { name, prefix: affixes.snippetkeywordprefix, suffix: affixes.snippetkeywordsuffix };
}

function unpack(bytes: Uint8Array): [string, Uint8Array][] {
  let total = 0;
  const filter = (file: { name: string; originalSize: number; size: number }): boolean => {
    const isWanted = /(?:\.json|(?:^|\/)info\.plist)$/i.test(file.name);
    if (!isWanted || fileNameOf(file.name).startsWith("._")) return false;
    total += Math.max(file.originalSize, file.size);
    if (total > MAX_UNPACKED_BYTES) throw new Error("it unpacks to more than 64 MB");
    return true;
  };
  try {
    return Object.entries(unzipSync(bytes, { filter }));
  } catch (error) {
    throw new BadFile(`The archive cannot be read: ${messageOf(error)}.`);
  }
}

export function readAlfredArchive(path: string, bytes: Uint8Array, findings: Findings): void {
  const members = unpack(bytes);
  const snippets = members.filter(([name]) => /\.json$/i.test(name));
  if (snippets.length === 0) {
    throw new BadFile("It is an archive, but not of Alfred's snippets. Save a spreadsheet as CSV.");
  }
  const info = members.find(([name]) => /\.plist$/i.test(name))?.[1];
  const collection = readCollection(stemOf(path), info);
  const entries = snippets.flatMap(([name, content]) => {
    try {
      return v.parse(AlfredFile, parseJson(textOf(content))).alfredsnippet;
    } catch (error) {
      findings.skip(`${fileNameOf(path)}: ${name}`, describeFault(error));
      return [];
    }
  });
  for (const entry of entries) readAlfredSnippet(entry, collection, findings);
}
