// A package's revision and signature cover its run bits, which a disk of Windows does not keep.
import type { PackageFiles } from "../../../signing/files.ts";

export function executablesIn(files: PackageFiles): string[] {
  return Array.from(files).flatMap(([path, { executable }]) => (executable ? path : []));
}

/** The same files, of which exactly these are executable. */
export function withExecutables(files: PackageFiles, paths: readonly string[]): PackageFiles {
  const wanted = new Set(paths);
  return new Map(
    Array.from(files, ([path, { content }]) => [path, { content, executable: wanted.has(path) }]),
  );
}
