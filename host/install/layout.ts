import { join } from "node:path";
import { sha256 } from "../../signing/files.ts";

const SAFE_NAME = /^[a-z0-9][a-z0-9._-]{0,99}$/;

/** An identifier may be any text, and two may differ only in case, which a Mac's disk ignores. */
export function safeName(identifier: string): string {
  if (SAFE_NAME.test(identifier)) return identifier;
  const words = identifier.toLowerCase().match(/[a-z0-9]+/g) ?? ["package"];
  return `${words.join("-").slice(0, 60)}~${sha256(identifier).slice(0, 16)}`;
}

/** Where packages and what belongs to them lie in `TABEXT_HOME`. */
export class Layout {
  readonly packages: string;
  readonly manifestCache: string;
  readonly #home: string;

  constructor(home: string) {
    this.#home = home;
    this.packages = join(home, "packages");
    this.manifestCache = join(home, "cache", "manifests");
  }

  data(identifier: string): string {
    return join(this.#home, "data", safeName(identifier));
  }

  compiledCache(identifier: string): string {
    return join(this.#home, "cache", "compiled", safeName(identifier));
  }
}
