import * as v from "valibot";
import { checkSnippetCount, type Findings, keyFor, nameOf } from "../findings.ts";
import { date } from "../template/dates.ts";
import {
  clipboardAt,
  CURSOR,
  fill,
  type FillIn,
  include,
  UUID,
  withModifiers,
} from "../template/macros.ts";
import { type Piece, translate, Untranslatable } from "../template/pieces.ts";

const Snippet = v.object({
  name: v.nullish(v.string(), ""),
  text: v.string(),
  keyword: v.nullish(v.string(), ""),
});

const DATE_PATTERNS: Record<string, string> = {
  date: "MMM d, yyyy",
  time: "h:mm a",
  datetime: "MMM d, yyyy 'at' h:mm a",
  day: "EEEE",
};

const NAMES = "cursor|clipboard|selection|uuid|date|time|datetime|day|snippet|argument|browser-tab";
const ATTRIBUTE = /\s+(\w+)=(?:["“]([^"”]*)["”]|([\w+-]+))/g;
const MODIFIER = /\s*\|\s*(trim|uppercase|lowercase|percent-encode|json-stringify|raw)/g;
const PLACEHOLDER = new RegExp(
  `\\{(?<name>${NAMES})(?<attributes>(?:${ATTRIBUTE.source})*)(?<modifiers>(?:${MODIFIER.source})*)\\s*\\}`,
  "g",
);

function raycastPieces(text: string, keyOfName: (name: string) => string): Piece[] {
  const fields = new Map<string, FillIn>();

  function argument(attributes: Map<string, string>): Piece {
    const label = attributes.get("name") ?? `Argument ${fields.size + 1}`;
    const choices = attributes
      .get("options")
      ?.split(",")
      .map((choice) => choice.trim());
    const field = fields.get(label) ?? { label, default: attributes.get("default"), choices };
    fields.set(label, field);
    return fill(field);
  }

  function placeholder(name: string, attributes: Map<string, string>): Piece | undefined {
    const pattern = DATE_PATTERNS[name];
    if (pattern) return date(attributes.get("format") ?? pattern, attributes.get("offset"));
    if (name === "cursor") return CURSOR;
    if (name === "uuid") return UUID;
    if (name === "clipboard") return clipboardAt(Number(attributes.get("offset")));
    if (name === "argument") return argument(attributes);
    if (name !== "snippet") throw new Untranslatable(`{${name}} has no equal here.`);
    const included = attributes.get("name");
    return included === undefined ? undefined : include(keyOfName(included));
  }

  return translate(text, PLACEHOLDER, ({ groups = {} }) => {
    const { name = "", attributes = "", modifiers = "" } = groups;
    const pairs = [...attributes.matchAll(ATTRIBUTE)].map(
      ([, key = "", quoted, bare = ""]) => [key, quoted ?? bare] as const,
    );
    const piece = placeholder(name, new Map(pairs));
    return piece && withModifiers(piece, modifiers.match(/[\w-]+/g) ?? []);
  });
}

export function readRaycast(entries: readonly unknown[], findings: Findings): void {
  checkSnippetCount(entries.length);
  const keywords = new Map(
    entries.map((entry) => [nameOf(entry, ["name"], ""), nameOf(entry, ["keyword"], "")]),
  );
  const keyOfName = (name: string): string => keywords.get(name) || keyFor(name);
  for (const [index, entry] of entries.entries()) {
    findings.add(nameOf(entry, ["name", "keyword"], `Snippet ${index + 1}`), "Raycast", () => {
      const { name, text, keyword } = v.parse(Snippet, entry);
      return {
        abbreviations: [keyword],
        body: raycastPieces(text, keyOfName),
        fields: { label: name },
      };
    });
  }
}
