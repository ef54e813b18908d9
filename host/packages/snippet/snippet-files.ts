import type { PackageFiles } from "../../../signing/files.ts";
import { isDictionary } from "../manifest/document.ts";
import { canonicalKey } from "../popclip/dialect.ts";
import { importsSdk, languageOf, parseSnippet, type Snippet } from "./header.ts";

const SUFFIXES = { javascript: ".js", typescript: ".ts", applescript: ".applescript" };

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
