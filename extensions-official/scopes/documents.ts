import { FAILSAFE_SCHEMA, load } from "js-yaml";
import pLimit from "p-limit";
import type { Listing, Scan } from "./listing.ts";
import { insertedPath, isInsertable, readSmallFile, rootNames } from "./project-files.ts";
import type { Trees } from "./tree.ts";

/** Past this many, a document is listed by its path alone. */
const MAX_DOCUMENTS_READ = 500;
const READS_AT_ONCE = 16;

const DOC_FILE = /(?:^|\/)(?:README|AGENTS|CLAUDE)\.md$/i;

const FRONT_MATTER = /^\s*---[ \t]*\n([^]*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/;

export interface Document {
  /** Relative to the project's root, or starting with `~`. */
  path: string;
  /** Empty when the file cannot be read. */
  text: string;
}

const depthOf = (path: string): number => path.split("/").length;

/** Reads the files whose paths can be inserted, those nearest to the root first. */
export async function readDocuments({ tabext, root }: Scan, paths: string[]): Promise<Document[]> {
  const usable = [...new Set(paths)].filter(isInsertable);
  const sorted = usable.sort((a, b) => depthOf(a) - depthOf(b) || (a < b ? -1 : 1));
  const limit = pLimit(READS_AT_ONCE);

  async function read(path: string): Promise<Document> {
    const fullPath = path.startsWith("~/") ? path : `${root}/${path}`;
    const text = await readSmallFile(tabext.files, fullPath).catch(() => undefined);
    return { path, text: text ?? "" };
  }

  const nearest = await Promise.all(
    sorted.slice(0, MAX_DOCUMENTS_READ).map((path) => limit(read, path)),
  );
  return [...nearest, ...sorted.slice(MAX_DOCUMENTS_READ).map((path) => ({ path, text: "" }))];
}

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

export function docListing(trees: Trees): Listing {
  return {
    source: "docs",
    category: "docs",

    async list(scan) {
      // Many projects keep their CLAUDE.md out of git, so the root counts even where ignored.
      const groups = await Promise.all([rootNames(scan), trees.of(scan).paths()]);
      const paths = groups.flatMap((group) => group.filter((path) => DOC_FILE.test(path)));
      const documents = await readDocuments(scan, paths);
      return documents.map(({ path, text }) => ({
        key: path,
        description: firstHeading(text),
        text: insertedPath(path, scan.settings),
        kind: "doc",
        badge: "document",
      }));
    },

    watch: async (scan, onChange) => [await trees.of(scan).watch(onChange, DOC_FILE)],
  };
}
