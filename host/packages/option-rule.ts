import { RE2JS } from "re2js";

/** What the text of an option must be. Empty always fits, since it means "not set". */
export interface OptionRule {
  kind?: "number" | "integer" | "url" | "regex" | undefined;
  least?: number | undefined;
  most?: number | undefined;
  /** RE2, for the whole text. */
  pattern?: string | undefined;
  /** Says in words what fits, such as `a header's name`. */
  hint?: string | undefined;
}

const LARGEST_PATTERN = 2000;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** As in `4,096` and `4 096`. */
const THOUSANDS_SEPARATOR = /[,. _](?=\d{3}\b)/g;

function readNumber(
  text: string,
  { kind, least = -Infinity, most = Infinity }: OptionRule,
): string | undefined {
  const plain = kind === "integer" ? text.replace(THOUSANDS_SEPARATOR, "") : text.replace(",", ".");
  const number = NUMBER.test(plain) ? Number(plain) : NaN;
  const isOfKind = kind === "integer" ? Number.isSafeInteger(number) : Number.isFinite(number);
  return isOfKind && number >= least && number <= most ? plain : undefined;
}

function isRegex(text: string): boolean {
  try {
    RegExp(text);
    return true;
  } catch {
    return false;
  }
}

function readKind(text: string, rule: OptionRule): string | undefined {
  switch (rule.kind) {
    case "number":
    case "integer":
      return readNumber(text, rule);
    case "url":
      return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? text : undefined;
    case "regex":
      return isRegex(text) ? text : undefined;
    default:
      return text;
  }
}

/** The text as it is stored, with a number in the form that `Number` reads. Nothing if it does not fit. */
export function fitted(written: string, rule: OptionRule): string | undefined {
  // A space may be meant in an expression.
  const text = rule.kind === "regex" ? written : written.trim();
  if (text === "") return text;
  const matches = rule.pattern === undefined || RE2JS.matches(rule.pattern, text);
  return matches ? readKind(text, rule) : undefined;
}

function describeRange({ least, most }: OptionRule): string {
  if (least === undefined) return most === undefined ? "" : ` up to ${most}`;
  return most === undefined ? ` of ${least} or more` : ` from ${least} to ${most}`;
}

/** What follows "It must be". */
export function describeRule(rule: OptionRule): string {
  if (rule.hint !== undefined) return rule.hint;
  const kinds = {
    number: `a number${describeRange(rule)}`,
    integer: `a whole number${describeRange(rule)}`,
    url: "an address that starts with https:// or http://",
    regex: "a valid regular expression",
  };
  const kind = rule.kind === undefined ? "a text" : kinds[rule.kind];
  return rule.pattern === undefined ? kind : `${kind} that matches ${rule.pattern}`;
}

export function isUsablePattern(pattern: string): boolean {
  try {
    return RE2JS.compile(pattern).programSize() <= LARGEST_PATTERN;
  } catch {
    return false;
  }
}

const WORDS = new Map([
  ...["true", "1", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "0", "no", "off"].map((word) => [word, false] as const),
]);

/** What a word means for a boolean option, if anything. */
export function readBoolean(word: string): boolean | undefined {
  return WORDS.get(word.toLowerCase());
}
