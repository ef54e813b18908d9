import { FAILSAFE_SCHEMA, load } from "js-yaml";

const FRONT_MATTER = /^\s*---[ \t]*\n([^]*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;

/** Skills often have an unquoted colon in a description, which YAML forbids. */
function readLoosely(header: string): [string, string][] {
  const matches = [...header.matchAll(/^([\w-]+):[ \t]+(\S.*)$/gm)];
  return matches.map(([, name = "", value = ""]) => [name, value.replace(/^(["'])(.*)\1$/, "$2")]);
}

function readFields(header: string): [string, unknown][] {
  try {
    return Object.entries(load(header, { schema: FAILSAFE_SCHEMA, json: true }) ?? {});
  } catch {
    return readLoosely(header);
  }
}

/** The text fields of a Markdown file's front matter, by lower-case name. */
export function frontMatter(markdown: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [name, value] of readFields(FRONT_MATTER.exec(markdown)?.[1] ?? "")) {
    if (typeof value === "string") fields.set(name.toLowerCase(), value.trim());
  }
  return fields;
}

export function firstHeading(markdown: string): string | undefined {
  return /^#{1,3}[ \t]+(\S.{0,200})/m.exec(markdown.replace(FRONT_MATTER, ""))?.[1]?.trim();
}
