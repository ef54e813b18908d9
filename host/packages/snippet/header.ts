import type { ConfigDocument, Dictionary } from "../manifest/document.ts";
import { parseYaml } from "../manifest/yaml.ts";
import { PackageError, refuse } from "../package-error.ts";
import { findMarker, type Marker } from "./marker.ts";

export interface Snippet {
  marker: Marker;
  /** The config is in comments, and the whole text is a script. */
  isCode: boolean;
  document: ConfigDocument;
}

export type Language = "javascript" | "typescript" | "applescript";

const LANGUAGES = new Map<string, Language>([
  ["javascript", "javascript"],
  ["js", "javascript"],
  ["typescript", "typescript"],
  ["ts", "typescript"],
  ["applescript", "applescript"],
]);

/** The header alone, on the lines that it has in the text. */
function headerOf(text: string, { line, prefix }: Marker): string {
  const lines = text.split("\n").slice(line + 1);
  const end = lines.findIndex((each) => !each.startsWith(prefix));
  const header = lines.slice(0, end === -1 ? undefined : end);
  return "\n".repeat(line + 1) + header.map((each) => each.slice(prefix.length)).join("\n");
}

function parseHeader(text: string, marker: Marker): ConfigDocument {
  try {
    return parseYaml(headerOf(text, marker));
  } catch (error) {
    if (!(error instanceof PackageError)) throw error;
    const shifted = error.problems.map(({ column, ...problem }) => {
      return { ...problem, column: column && column + marker.prefix.length };
    });
    throw new PackageError(shifted);
  }
}

export function parseSnippet(text: string): Snippet {
  const marker = findMarker(text);
  if (!marker) {
    refuse("There is no #tabext or #popclip line at the start, so this is no package.", {
      line: 1,
    });
  }
  const isCode = marker.prefix.trim() !== "";
  return { marker, isCode, document: isCode ? parseHeader(text, marker) : parseYaml(text) };
}

/** Takes a config with canonical keys. The comment style never tells the language. */
export function languageOf(config: Dictionary): Language | undefined {
  const { language } = config;
  return typeof language === "string" ? LANGUAGES.get(language.toLowerCase()) : undefined;
}

export function importsSdk(text: string): boolean {
  return /\b(from|require\()\s*["']@tabext\/sdk["']/.test(text);
}
