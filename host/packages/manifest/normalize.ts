import type { ConfigPath, Problem } from "@tabext/sdk";
import { configSchema } from "@tabext/sdk/schema";
import { describeRepeatedKey } from "../../../sdk/shared/syntax-faults.ts";
import { canonicalKey } from "../popclip/dialect.ts";
import { childOf, type ConfigDocument, type Dictionary, isDictionary } from "./document.ts";
import { pickLanguage } from "./languages.ts";

/** The parts of JSON Schema that say where the config's dictionaries are. */
interface Shape {
  $ref?: string;
  allOf?: Shape[];
  else?: Shape;
  items?: Shape;
  properties?: Record<string, Shape | object>;
}

type Members = Map<string, { name: string; shape: Shape }>;

const DEFINITIONS: Record<string, Shape | object> = configSchema.definitions;
const LOCALIZED = ["localized", "localizedText"];
/** Where `404` or `true` means those very characters. */
const TEXT = ["text", "localizedText"];

const membersByShape = new Map<Shape, Members>();

function definitionName(shape: Shape): string {
  return shape.$ref?.split("/").at(-1) ?? "";
}

function resolve(shape: Shape): Shape {
  return DEFINITIONS[definitionName(shape)] ?? shape;
}

/** A dictionary's known members, by canonical key. */
function membersOf(shape: Shape): Members {
  let members = membersByShape.get(shape);
  if (!members) {
    const parts = [shape, ...(shape.allOf ?? []).map(resolve)];
    const properties = parts.flatMap((part) => Object.entries(part.properties ?? {}));
    members = new Map(
      properties.map(([name, each]) => [canonicalKey(name), { name, shape: each }]),
    );
    membersByShape.set(shape, members);
  }
  return members;
}

/** A config whose keys are spelt as in the schema, and whose strings are in one language. */
export class NormalizedConfig {
  readonly value: unknown;
  /** The paths of keys that the schema does not know. They are kept, in canonical form. */
  readonly unknownKeys: ConfigPath[] = [];
  /** Of keys that stand twice, in one spelling or in two. */
  readonly repeatedKeys: Problem[];
  readonly #document: ConfigDocument;
  readonly #language: string;
  readonly #writtenKeys = new Map<unknown, Map<string | number, string>>();

  constructor(document: ConfigDocument, language: string) {
    this.#document = document;
    this.#language = language;
    this.repeatedKeys = [...(document.warnings ?? [])];
    this.value = this.#normalize(document.value, configSchema, [], []);
  }

  /** A normalised path, with its keys as the author spelt them. */
  writtenPath(path: ConfigPath): ConfigPath {
    let current = this.value;
    return path.map((step) => {
      const written = this.#writtenKeys.get(current)?.get(step) ?? step;
      current = childOf(current, step);
      return written;
    });
  }

  lineOf(path: ConfigPath): number | undefined {
    return this.#document.locate(this.writtenPath(path))?.line;
  }

  #normalize(value: unknown, declared: Shape, path: ConfigPath, written: ConfigPath): unknown {
    const definition = definitionName(declared);
    if (LOCALIZED.includes(definition) && isDictionary(value)) {
      return pickLanguage(value, this.#language) ?? value;
    }
    if (TEXT.includes(definition) && (typeof value === "number" || typeof value === "boolean")) {
      return this.#document.locate(written)?.written ?? String(value);
    }
    const shape = resolve(declared);
    // A shape with an `else` takes one dictionary or a list of them.
    const itemShape = shape.items ?? shape.else;
    if (Array.isArray(value) && itemShape) {
      return value.map((item, at) =>
        this.#normalize(item, itemShape, [...path, at], [...written, at]),
      );
    }
    const own = resolve(shape.else ?? shape);
    if (!isDictionary(value) || !own.properties) return value;
    return this.#normalizeDictionary(value, membersOf(own), path, written);
  }

  #noteRepeat(parent: ConfigPath, earlier: string, key: string): void {
    const lineOf = (each: string): number => this.#document.locate([...parent, each])?.line ?? 1;
    this.repeatedKeys.push(describeRepeatedKey(key, lineOf(earlier), lineOf(key)));
  }

  #normalizeDictionary(
    value: Dictionary,
    members: Members,
    path: ConfigPath,
    written: ConfigPath,
  ): Dictionary {
    const entries: [string, unknown][] = [];
    const writtenKeys = new Map<string, string>();
    for (const [key, content] of Object.entries(value)) {
      const canonical = canonicalKey(key);
      const member = members.get(canonical);
      const name = member?.name ?? canonical;
      const earlier = writtenKeys.get(name);
      if (earlier !== undefined) this.#noteRepeat(written, earlier, key);
      writtenKeys.set(name, key);
      if (!member) this.unknownKeys.push([...path, name]);
      // A key with nothing after it counts as absent, but a null icon means "no icon".
      if (content === null && name !== "icon") continue;
      const shape = member?.shape ?? {};
      entries.push([name, this.#normalize(content, shape, [...path, name], [...written, key])]);
    }
    const normalized = Object.fromEntries(entries);
    this.#writtenKeys.set(normalized, writtenKeys);
    return normalized;
  }
}
