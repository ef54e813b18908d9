import { messageOf } from "@tabext/sdk";
import { findLibrary } from "./libraries.ts";
import type { PackageCode } from "./package-code.ts";

interface Module {
  exports: unknown;
}

type Require = (name: string) => unknown;

const SUFFIXES = ["", ".js", ".ts", ".json", ".lzfse", ".js.lzfse", "/index.js", "/index.ts"];

/** Gives `undefined` for a path that is absolute or leaves the package. */
function resolvePath(folder: readonly string[], reference: string): string | undefined {
  if (reference.startsWith("/")) return undefined;
  const names = [...folder];
  for (const name of reference.split("/")) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (!["..", ".", ""].includes(name)) names.push(name);
  }
  return names.join("/");
}

/** `define([id], [dependencies], objectOrFactory)`, as in AMD. */
function createDefine(module: Module, require: Require): (...args: unknown[]) => void {
  return (...args) => {
    const factory = args.at(-1);
    const own: Record<string, unknown> = { require, exports: module.exports, module };
    const names: string[] = args.slice(0, -1).find(Array.isArray) ?? Object.keys(own);
    const dependency = (name: string): unknown => own[name] ?? require(name);
    const defined = typeof factory === "function" ? factory(...names.map(dependency)) : factory;
    module.exports = defined ?? module.exports;
  };
}

/** Runs a package's files, with PopClip's `require`. */
export class Loader {
  readonly #files: PackageCode["files"];
  /** By their lower-case form, since a Mac finds a file in any letter case. */
  readonly #paths: Map<string, string>;
  readonly #modules = new Map<string, Module>();

  constructor(files: PackageCode["files"]) {
    this.#files = files;
    this.#paths = new Map(Object.keys(files).map((path) => [path.toLowerCase(), path]));
  }

  /** Runs a file as the body of an async function, anew each time. */
  runScript(path: string): unknown {
    return this.#evaluate(path, { exports: {} }, "async function");
  }

  /** Runs a file once, and gives its exports. */
  load(path: string): unknown {
    const known = this.#modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    this.#modules.set(path, module);
    try {
      this.#evaluate(path, module, "function");
    } catch (error) {
      this.#modules.delete(path);
      throw error;
    }
    return module.exports;
  }

  #require(name: string, from: string): unknown {
    const isRelative = /^\.\.?\//.test(name);
    const base = resolvePath(isRelative ? from.split("/").slice(0, -1) : [], name);
    if (base === undefined) return undefined;
    // TypeScript lets `./x.js` name `x.ts`.
    const candidates = [...SUFFIXES.map((suffix) => base + suffix), base.replace(/\.js$/, ".ts")];
    const path = candidates.map((each) => this.#paths.get(each.toLowerCase())).find(Boolean);
    if (path) return this.load(path);
    return isRelative ? undefined : findLibrary(name.replace(/^@popclip\//, ""));
  }

  #evaluate(path: string, module: Module, kind: string): unknown {
    const file = this.#files[path] ?? { error: `${path} is not in the package.` };
    if ("error" in file) throw new SyntaxError(file.error);
    const require: Require = (name) => this.#require(String(name), path);
    const define = createDefine(module, require);
    const defineExtension = (extension: unknown): unknown => (module.exports = extension);
    const locals = { exports: module.exports, require, module, define, defineExtension };

    let body: (...args: unknown[]) => () => unknown;
    try {
      if ("json" in file) return (module.exports = JSON.parse(file.json));
      // Two functions, so that a script may declare one of these names itself.
      const head = `(function (${Object.keys(locals).join()}) { return ${kind} () {`;
      const place = `//# sourceURL=${path.replace(/\s/g, "_")}`;
      // oxlint-disable-next-line no-eval -- this runs inside the extension's own isolate
      body = globalThis.eval(`${head}${file.code}\n}})\n${place}`);
    } catch (error) {
      throw new SyntaxError(`${path}: ${messageOf(error)}`);
    }
    return body(...Object.values(locals)).call(module.exports);
  }
}
