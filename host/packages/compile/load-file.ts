import { decodeText } from "@tabext/sdk";
import type { Loader, OnLoadResult } from "esbuild";
import { posix } from "node:path";
import type { PackageFiles } from "../../../signing/files.ts";

const LOADERS: Record<string, Loader> = {
  ".ts": "ts",
  ".mts": "ts",
  ".cts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".jsx": "jsx",
  ".json": "json",
  ".css": "css",
  ".png": "dataurl",
  ".jpg": "dataurl",
  ".gif": "dataurl",
  ".webp": "dataurl",
  ".svg": "dataurl",
  ".woff2": "dataurl",
};
const SCRIPT_LOADERS: readonly Loader[] = ["ts", "tsx", "js", "jsx"];

export const COMPUTED_IMPORT = "A computed path cannot be imported. Name each file in full.";
/** esbuild would search the disk for all that such a path might be. */
const COMPUTED_PATH = /\b(require|import)\(\s*(["']\.\.?\/[^"']*["']\s*\+|`\.\.?\/[^`]*\$\{)/;
const COMMENT = /^\s*(\/\/|\*)/;
/** esbuild reads whichever file a script's last such comment names. */
const NO_SOURCE_MAP = "\n//# sourceMappingURL=data:,";

/** Hands one of a package's files to esbuild. A file of an unknown type is text. */
export function loadFile(files: PackageFiles, path: string): OnLoadResult {
  const content = files.get(path)?.content;
  if (!content) return { errors: [{ text: `The package has no file "${path}".` }] };
  const loader = LOADERS[posix.extname(path).toLowerCase()] ?? "text";
  if (loader === "dataurl") return { loader, contents: content };
  const text = decodeText(content);
  if (!SCRIPT_LOADERS.includes(loader)) return { loader, contents: text };

  const index = text
    .split("\n")
    .findIndex((line) => COMPUTED_PATH.test(line) && !COMMENT.test(line));
  if (index !== -1) {
    return { errors: [{ text: COMPUTED_IMPORT, location: { file: path, line: index + 1 } }] };
  }
  return { loader, contents: text.includes("sourceMappingURL") ? text + NO_SOURCE_MAP : text };
}
