import {
  type ConfigDocument,
  type Dictionary,
  isDictionary,
  type Reporter,
} from "../manifest/document.ts";
import { parseYaml } from "../manifest/yaml.ts";
import { PackageError, refuse } from "../package-error.ts";
import type { PackageFiles } from "../package.ts";
import { canonicalKey } from "../popclip/dialect.ts";
import { findMarker, type Marker, type PackageFormat } from "./marker.ts";

interface Snippet {
  marker: Marker;
  /** The config is in comments, and the whole text is a script. */
  isCode: boolean;
  document: ConfigDocument;
}

type Language = "javascript" | "typescript" | "applescript";

const LANGUAGES = new Map<string, Language>([
  ["javascript", "javascript"],
  ["js", "javascript"],
  ["typescript", "typescript"],
  ["ts", "typescript"],
  ["applescript", "applescript"],
]);

const SUFFIXES = { javascript: ".js", typescript: ".ts", applescript: ".applescript" };
const SCRIPT_SUFFIX = /\.[jt]s$/i;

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
function languageOf(config: Dictionary): Language | undefined {
  const { language } = config;
  return typeof language === "string" ? LANGUAGES.get(language.toLowerCase()) : undefined;
}

export function importsSdk(text: string): boolean {
  return /\b(from|require\()\s*["']@tabext\/sdk["']/.test(text);
}

function suffixOf({ isCode, document }: Snippet, text: string, savedSuffix: string): string {
  if (!isCode) return ".yaml";
  const entries = isDictionary(document.value) ? Object.entries(document.value) : [];
  const config = Object.fromEntries(entries.map(([key, value]) => [canonicalKey(key), value]));
  const language = languageOf(config);
  if (language) return SUFFIXES[language];
  if (config["interpreter"] !== undefined) return "";
  if (Object.values(SUFFIXES).includes(savedSuffix)) return savedSuffix;
  return importsSdk(text) ? ".ts" : "";
}

/** A snippet as a package of one file, named for its language. */
export function snippetFiles(text: string, savedSuffix: string): PackageFiles {
  const name = `Config${suffixOf(parseSnippet(text), text, savedSuffix)}`;
  return new Map([[name, { content: Buffer.from(text), executable: text.startsWith("#!") }]]);
}

/** A file whose config is a header in its own comments. */
interface HeadedScript {
  file: string;
  text: string;
  format: PackageFormat;
}

/** The config's keys that say what the code under a header is. */
export function scriptRole(script: HeadedScript, config: Dictionary, report: Reporter): Dictionary {
  const { file, text, format } = script;
  const language = languageOf(config);
  if (config["language"] !== undefined && !language) {
    report.fail(["language"], "The language must be javascript, typescript or applescript.");
  }
  if (language === "applescript") return { "applescript file": file };
  if (!language && config["interpreter"] !== undefined) return { "shell script file": file };
  if (language || SCRIPT_SUFFIX.test(file)) {
    if (format === "tabext" && importsSdk(text)) return { main: file, module: undefined };
    const isModule = config["module"] === undefined ? !language : config["module"] !== false;
    return isModule ? { module: file } : { "javascript file": file, module: undefined };
  }
  if (text.startsWith("#!")) return { "shell script file": file };
  if (/\.applescript$/i.test(file)) return { "applescript file": file };
  const keys = '"language: javascript", "language: applescript" or "interpreter: PROGRAM"';
  return report.fail([], `The header does not say what the code is. Add ${keys}.`);
}
