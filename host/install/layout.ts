import { join } from "node:path";
import { safeName } from "../packages/files/paths.ts";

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
