import type { ConfigPath, Json, JsonObject, Problem } from "@tabext/sdk";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import {
  describeJsonFault,
  describeRepeatedKey,
  findRepeatedJsonKeys,
} from "../../sdk/shared/syntax-faults.ts";
import { findExcess } from "./json-limits.ts";
import { offsetsIn } from "./jsonc-locator.ts";

export type Place = Required<Pick<Problem, "line" | "column">>;
export type Parsed = { value: JsonObject } | { fault: string; place: Place };

const LENIENT = { allowTrailingComma: true };

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The key as the object spells it, which may be in another letter case. */
function spelledKey(object: JsonObject, key: string): string {
  if (Object.hasOwn(object, key)) return key;
  return Object.keys(object).find((each) => each.toLowerCase() === key.toLowerCase()) ?? key;
}

/** A null counts as absent. */
export function member(value: Json | undefined, key: string): Json | undefined {
  if (!isObject(value)) return undefined;
  const spelled = spelledKey(value, key);
  return Object.hasOwn(value, spelled) ? (value[spelled] ?? undefined) : undefined;
}

/** Reads the text once, however many offsets are then asked for. */
function placesIn(text: string): (offset: number) => Place {
  const lineStarts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) lineStarts.push(lineEnd.lastIndex);
  return (offset) => {
    const index = lineStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - (lineStarts[index] ?? 0) + 1 };
  };
}

const placeAt = (text: string, offset: number): Place => placesIn(text.slice(0, offset))(offset);

function parseLeniently(text: string, errors: ParseError[] = []): Json {
  try {
    // Several times quicker, and most files have no comment.
    return JSON.parse(text);
  } catch {
    return parse(text, errors, LENIENT);
  }
}

/** Reads JSON with comments and trailing commas. */
export function parseConfig(text: string): Parsed {
  const excess = findExcess(text);
  if (excess) return { fault: excess.fault, place: placeAt(text, excess.offset) };
  const errors: ParseError[] = [];
  let value: Json;
  try {
    value = parseLeniently(text, errors);
  } catch {
    return { fault: "It is nested too deeply.", place: placeAt(text, 0) };
  }
  const [first] = errors;
  if (first) {
    const fault = describeJsonFault(printParseErrorCode(first.error));
    return { fault, place: placeAt(text, first.offset) };
  }
  if (isObject(value)) return { value };
  return { fault: 'It must be one object, such as { "trigger": ";;" }.', place: placeAt(text, 0) };
}

/** Why a text is not exactly one value that a config can hold. */
export function valueFault(text: string): string | undefined {
  const excess = findExcess(text);
  if (excess) return excess.fault;
  const errors: ParseError[] = [];
  parseLeniently(text, errors);
  const [first] = errors;
  if (first) return describeJsonFault(printParseErrorCode(first.error));
  return findRepeatedJsonKeys(text)[0]?.message;
}

/** Keys that stand twice. Where letter case does not count, that may be in two spellings. */
export function findRepeatedKeys(text: string, value: JsonObject): Problem[] {
  const repeats = findRepeatedJsonKeys(text);
  for (const parent of [[], ["settings"]]) {
    const object = parent.reduce<Json | undefined>(member, value);
    const keys = isObject(object) ? Object.keys(object) : [];
    const lastSpellings = new Map(keys.map((key) => [key.toLowerCase(), key]));
    const first = keys.find((key) => lastSpellings.get(key.toLowerCase()) !== key);
    if (first === undefined) continue;
    const locate = createLocator(text);
    const last = lastSpellings.get(first.toLowerCase()) ?? first;
    repeats.push(
      describeRepeatedKey(last, locate([...parent, first]).line, locate([...parent, last]).line),
    );
  }
  return repeats;
}

/** Makes the function that finds a value's place, or else that of its nearest parent. */
export function createLocator(text: string): (path: ConfigPath) => Place {
  const [offsetOf, placeOf] = [offsetsIn(text), placesIn(text)];
  return (path) => placeOf(offsetOf(path));
}
