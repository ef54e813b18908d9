import type { Files } from "@tabext/sdk";
import pLimit from "p-limit";
import { isInsertable } from "./paths.ts";
import { readSmallFile } from "./project-files.ts";

/** Past this many, a document is listed by its path alone. */
const MAX_DOCUMENTS_READ = 500;
const READS_AT_ONCE = 16;

export interface Document {
  /** Relative to the project's root, or starting with `~`. */
  path: string;
  /** Empty when the file cannot be read. */
  text: string;
}

const depthOf = (path: string): number => path.split("/").length;

/** Reads the files whose paths can be inserted, those nearest to the root first. */
export async function readDocuments(
  files: Files,
  root: string,
  paths: readonly string[],
): Promise<Document[]> {
  const usable = [...new Set(paths)].filter(isInsertable);
  const sorted = usable.sort((a, b) => depthOf(a) - depthOf(b) || (a < b ? -1 : 1));
  const limit = pLimit(READS_AT_ONCE);

  async function read(path: string): Promise<Document> {
    const fullPath = path.startsWith("~/") ? path : `${root}/${path}`;
    return { path, text: (await readSmallFile(files, fullPath).catch(() => undefined)) ?? "" };
  }

  const nearest = await Promise.all(
    sorted.slice(0, MAX_DOCUMENTS_READ).map((path) => limit(read, path)),
  );
  return [...nearest, ...sorted.slice(MAX_DOCUMENTS_READ).map((path) => ({ path, text: "" }))];
}
