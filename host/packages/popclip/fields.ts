import { type ConfigPath, messageOf } from "@tabext/sdk";
import { type Dictionary, isDictionary, type Reporter } from "../manifest/document.ts";

/** The fields of one action, over those of the top level. A fault names where the value stands. */
export class Fields {
  readonly own: Dictionary;
  readonly path: ConfigPath;
  readonly #fallback: Dictionary;
  readonly #reporter: Reporter;

  constructor(own: Dictionary, path: ConfigPath, fallback: Dictionary, reporter: Reporter) {
    this.own = own;
    this.path = path;
    this.#fallback = fallback;
    this.#reporter = reporter;
  }

  get(key: string): unknown {
    return this.own[key] === undefined ? this.#fallback[key] : this.own[key];
  }

  fail(key: string, message: string): never {
    return this.#reporter.fail(this.#pathOf(key), message);
  }

  warn(key: string, message: string): void {
    this.#reporter.warn(this.#pathOf(key), message);
  }

  /** Runs a parser, and reports what it throws at the key. */
  parse<Value>(key: string, parser: () => Value): Value {
    try {
      return parser();
    } catch (error) {
      return this.fail(key, messageOf(error));
    }
  }

  /** A plist has no null, so false is no value either. */
  text(key: string): string | undefined {
    const value = this.get(key);
    if (value === undefined || value === null || value === false) return undefined;
    return typeof value === "string" ? value : this.fail(key, `"${key}" must be a string.`);
  }

  flag(key: string): boolean {
    const value = this.get(key) ?? false;
    return typeof value === "boolean" ? value : this.fail(key, `"${key}" must be true or false.`);
  }

  /** One value counts as a list of one. */
  list(key: string): unknown[] {
    return [this.get(key) ?? []].flat();
  }

  texts(key: string): string[] {
    return this.list(key).map((value) =>
      typeof value === "string" ? value : this.fail(key, `"${key}" must be a list of strings.`),
    );
  }

  /** The dictionaries under a key, each of which falls back on `fallback`. */
  children(key: string, fallback: Dictionary = {}): Fields[] {
    const isList = Array.isArray(this.get(key));
    return this.list(key).map((value, index) => {
      const path = isList ? [...this.#pathOf(key), index] : this.#pathOf(key);
      if (isDictionary(value)) return new Fields(value, path, fallback, this.#reporter);
      return this.#reporter.fail(path, `Each entry of "${key}" must be a dictionary.`);
    });
  }

  #pathOf(key: string): ConfigPath {
    const isInherited = this.own[key] === undefined && this.#fallback[key] !== undefined;
    return isInherited ? [key] : [...this.path, key];
  }
}
