import type { PackageFile, PackageFiles } from "../../../signing/files.ts";
import { inMegabytes, PACKAGE_LIMITS } from "../limits.ts";
import { refuse } from "../package-error.ts";
import { cleanPath, foldPath } from "./paths.ts";

/** Gathers a package's files, within the limits, so that they unpack alike on every system. */
export class FileCollector {
  readonly #files = new Map<string, PackageFile>();
  /** Each file and folder as it is spelt, by its folded path. */
  readonly #spellings = new Map<string, string>();
  #entries = 0;
  #bytes = 0;

  get files(): PackageFiles {
    return this.#files;
  }

  /** Counts an entry before it is read. */
  reserve(bytes: number): void {
    this.#entries += 1;
    this.#bytes += bytes;
    if (this.#entries > PACKAGE_LIMITS.entries) refuseEntries();
    if (this.#bytes > PACKAGE_LIMITS.bytes) refuseSize();
  }

  add(written: string, file: PackageFile): void {
    const path = cleanPath(written);
    if (path === "") refuse("A file has no name.");
    const names = path.split("/");
    for (let depth = 1; depth <= names.length; depth++) {
      const part = names.slice(0, depth).join("/");
      const earlier = this.#spellings.get(foldPath(part));
      const isSameFolder = earlier === part && part !== path && !this.#files.has(part);
      if (earlier !== undefined && !isSameFolder) {
        refuse(`The names "${earlier}" and "${path}" collide: they would overwrite each other.`);
      }
      this.#spellings.set(foldPath(part), part);
    }
    if (this.#spellings.size > PACKAGE_LIMITS.entries) refuseEntries();
    this.#files.set(path, file);
  }
}

export function refuseSize(): never {
  refuse(`The package is too large: it passes the limit of ${inMegabytes(PACKAGE_LIMITS.bytes)}.`);
}

export function refuseEntries(): never {
  refuse(`The package has too many files: the limit is ${PACKAGE_LIMITS.entries}.`);
}
