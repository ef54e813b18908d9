import { createHash } from "node:crypto";

export interface PackageFile {
  content: Uint8Array;
  executable: boolean;
}

/** A package's files by path, which is relative, in Unicode NFC, and has `/` between its names. */
export type PackageFiles = ReadonlyMap<string, PackageFile>;

/** All that a signature says about one file. */
export interface FileDigest {
  path: string;
  sha256: string;
  executable: boolean;
}

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Orders by UTF-8 bytes, which is the same in every language and locale. */
export function comparePaths(left: string, right: string): number {
  return Buffer.compare(Buffer.from(left), Buffer.from(right));
}

export function digestFiles(files: PackageFiles): FileDigest[] {
  return Array.from(files, ([path, { content, executable }]) => ({
    path,
    sha256: sha256(content),
    executable,
  }));
}

/** One line for each file, in order. The path's length keeps two listings from reading alike. */
export function listDigests(digests: readonly FileDigest[]): string {
  return digests
    .toSorted((left, right) => comparePaths(left.path, right.path))
    .map(({ path, sha256: digest, executable }) => {
      const runBit = executable ? "x" : "-";
      return `${digest} ${runBit} ${Buffer.byteLength(path)} ${path}\n`;
    })
    .join("");
}

/** Changes with any file's path, content or run bit. */
export function revisionOf(files: PackageFiles): string {
  return sha256(listDigests(digestFiles(files)));
}
