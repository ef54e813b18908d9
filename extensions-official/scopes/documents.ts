import type { Files } from "@tabext/sdk";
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

/** Reads the given files, those nearest to the root first. */
export async function readDocuments(
  files: Files,
  root: string,
  paths: readonly string[],
): Promise<Document[]> {
  const sorted = [...new Set(paths)].sort((a, b) => depthOf(a) - depthOf(b) || (a < b ? -1 : 1));
  const documents = sorted.map((path) => ({ path, text: "" }));
  const waiting = documents.slice(0, MAX_DOCUMENTS_READ).values();

  async function readWaiting(): Promise<void> {
    for (const document of waiting) {
      const path = document.path.startsWith("~/") ? document.path : `${root}/${document.path}`;
      document.text = (await readSmallFile(files, path).catch(() => undefined)) ?? "";
    }
  }

  await Promise.all(Array.from({ length: READS_AT_ONCE }, readWaiting));
  return documents;
}
