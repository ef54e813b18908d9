import { type Zippable, zipSync } from "fflate";
import { comparePaths, type PackageFiles } from "../../../signing/files.ts";
import { refuse } from "../package-error.ts";

const UNIX = 3;
const REGULAR_FILE = 0o100000;

/** The same files always give the same bytes: no time, owner or order of the disk gets in. */
export function writeZip(files: PackageFiles): Uint8Array {
  if (files.has("__proto__")) refuse("A file named __proto__ cannot be packed.");
  // A zip holds local time, so this is the same in every time zone.
  const mtime = new Date(1980, 0, 2, 12);
  const entries: Zippable = {};
  const sorted = Array.from(files).sort(([left], [right]) => comparePaths(left, right));
  for (const [path, { content, executable }] of sorted) {
    const mode = REGULAR_FILE | (executable ? 0o755 : 0o644);
    entries[path] = [content, { mtime, os: UNIX, attrs: mode * 0x10000 }];
  }
  return zipSync(entries);
}
