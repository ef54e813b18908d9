import { messageOf } from "../api/common.ts";

/** The checks on a value. One that fails throws. */
export interface Expectation {
  /** It is the very same value. */
  toBe(expected: unknown): void;
  /** It has the same content, at any depth. A member that is `undefined` counts as absent. */
  toEqual(expected: unknown): void;
  /** As `toEqual`, but its objects may have more members. */
  toMatchObject(expected: object): void;
  /** A text holds this text, or a list holds an equal entry. */
  toContain(expected: unknown): void;
  toMatch(pattern: RegExp): void;
  readonly not: Omit<Expectation, "not" | "rejects">;
  /** For a promise: it fails, with a message that holds this text or matches this pattern. */
  readonly rejects: { toThrow(message?: string | RegExp): Promise<void> };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function plain(value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return value instanceof Date || value instanceof RegExp ? String(value.valueOf()) : value;
}

function matches(given: unknown, wanted: unknown, mayHaveMore: boolean): boolean {
  const [actual, expected] = [plain(given), plain(wanted)];
  if (!isObject(actual) || !isObject(expected)) return Object.is(actual, expected);
  const hasList = Array.isArray(actual) || Array.isArray(expected);
  if (hasList && actual["length"] !== expected["length"]) return false;
  const keys = Object.keys(mayHaveMore ? expected : { ...actual, ...expected });
  return keys.every((key) => matches(actual[key], expected[key], mayHaveMore));
}

function holds(whole: unknown, part: unknown): boolean {
  if (typeof whole === "string") return whole.includes(String(part));
  return Array.isArray(whole) && whole.some((each) => matches(each, part, false));
}

function show(value: unknown): string {
  if (value instanceof Promise) return "a promise (is an await missing?)";
  if (typeof value === "string") return JSON.stringify(value);
  return isObject(value) && !(value instanceof RegExp)
    ? JSON.stringify(plain(value))
    : String(value);
}

function checksOn(actual: unknown, wanted: boolean): Expectation["not"] {
  function check(outcome: boolean, verb: string, expected: unknown): void {
    if (outcome === wanted) return;
    throw new Error(`Expected ${show(actual)} ${wanted ? "" : "not "}to ${verb} ${show(expected)}`);
  }
  return {
    toBe: (expected) => check(Object.is(actual, expected), "be", expected),
    toEqual: (expected) => check(matches(actual, expected, false), "equal", expected),
    toMatchObject: (expected) => check(matches(actual, expected, true), "match", expected),
    toContain: (expected) => check(holds(actual, expected), "contain", expected),
    toMatch: (pattern) =>
      check(typeof actual === "string" && pattern.test(actual), "match", pattern),
  };
}

/** Starts a check, such as `expect(text).toBe("Hello")`. */
export function expect(actual: unknown): Expectation {
  async function toThrow(expected: string | RegExp = ""): Promise<void> {
    let value: unknown;
    try {
      value = await actual;
    } catch (error) {
      const message = checksOn(messageOf(error), true);
      return typeof expected === "string" ? message.toContain(expected) : message.toMatch(expected);
    }
    throw new Error(`Expected a failure, but got ${show(value)}`);
  }
  return { ...checksOn(actual, true), not: checksOn(actual, false), rejects: { toThrow } };
}
