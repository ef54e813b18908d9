import type { ConfigPath, Problem } from "@tabext/sdk";
import { inMegabytes, PACKAGE_LIMITS } from "../limits.ts";
import { refuse } from "../package-error.ts";

export type Dictionary = Record<string, unknown>;

/** Where a value stands in its file. */
export interface Position {
  /** Counted from 1. */
  line: number;
  /** A plain value as it was typed: `1.10` for what YAML reads as 1.1. */
  written?: string | undefined;
}

/** A parsed config. */
export interface ConfigDocument {
  value: unknown;
  /** Of keys that stand twice. */
  warnings?: readonly Problem[];
  /** Takes keys as they are written. Gives the nearest place that it knows. */
  locate(path: ConfigPath): Position | undefined;
}

/** Tells of a fault at a path of normalised keys, which becomes a file and a line. */
export interface Reporter {
  /** The package loads, but something in it may surprise. */
  warn(path: ConfigPath, message: string): void;
  /** The package does not load. */
  fail(path: ConfigPath, message: string): never;
}

export function isDictionary(value: unknown): value is Dictionary {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function childOf(value: unknown, step: string | number): unknown {
  if (Array.isArray(value)) return value[Number(step)];
  return isDictionary(value) ? value[step] : undefined;
}

/** Gives a function from an offset in `text` to its line, counted from 1. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

export function refuseDepth(): never {
  refuse(
    `The config nests past the limit of ${PACKAGE_LIMITS.configDepth} levels, or in a circle.`,
  );
}

/** Aliases let a small file stand for a huge value. The walk ends at the first limit passed. */
export function checkExpandedSize(root: unknown): void {
  const { configValues, configBytes, configDepth, listEntries, dictionaryKeys } = PACKAGE_LIMITS;
  let values = 0;
  let characters = 0;

  function visit(value: unknown, depth: number): void {
    values += 1;
    characters += typeof value === "string" ? value.length : 0;
    if (depth > configDepth) refuseDepth();
    if (values > configValues || characters > configBytes) {
      const limit = `${configValues.toLocaleString("en")} values or ${inMegabytes(configBytes)}`;
      refuse(`With its aliases expanded, the config passes the limit of ${limit}.`);
    }
    if (Array.isArray(value)) {
      if (value.length > listEntries) refuse(`A list passes the limit of ${listEntries} entries.`);
      for (const item of value) visit(item, depth + 1);
    } else if (isDictionary(value)) {
      const members = Object.entries(value);
      if (members.length > dictionaryKeys) {
        refuse(`A dictionary passes the limit of ${dictionaryKeys} keys.`);
      }
      for (const [key, member] of members) {
        characters += key.length;
        visit(member, depth + 1);
      }
    }
  }

  visit(root, 0);
}
