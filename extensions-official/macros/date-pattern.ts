import { TabextError } from "@tabext/sdk";
import { format } from "date-fns/format";
import { getWeekOfMonth } from "date-fns/getWeekOfMonth";

/** A run of one letter, or text to copy. */
export type PatternToken = { field: string } | { literal: string };

const TOKEN = /''|'((?:[^']|'')*)('?)|[dDMQw]o|([A-Za-z])\3*|[^A-Za-z']+/g;

/** The Unicode letters that date-fns has right, and its `t` for Unix time. */
const LIBRARY_LETTERS = "GyYuQqMLwdDEecabBhHKkmsSXxOt";

const padded = (value: number, field: string): string => String(value).padStart(field.length, "0");

function zoneName(date: Date, style: Intl.DateTimeFormatOptions["timeZoneName"]): string {
  const parts = new Intl.DateTimeFormat("en-US", { timeZoneName: style }).formatToParts(date);
  return parts.find((part) => part.type === "timeZoneName")?.value ?? "";
}

/** Where date-fns lacks a Unicode field, or gives it another meaning. */
const OWN_FIELDS: Record<string, (date: Date, field: string) => string> = {
  a: (date, field) => format(date, field.length < 5 ? "a" : "aaaaa"),
  F: (date, field) => padded(Math.ceil(date.getDate() / 7), field),
  W: (date, field) => padded(getWeekOfMonth(date), field),
  z: (date, field) => zoneName(date, field.length < 4 ? "short" : "long"),
  v: (date, field) => zoneName(date, field.length < 4 ? "shortGeneric" : "longGeneric"),
  V: () => new Intl.DateTimeFormat().resolvedOptions().timeZone,
  Z: (date, field) => format(date, { 4: "OOOO", 5: "XXX" }[field.length] ?? "xx"),
};

/** Reads a Unicode date pattern, in which every ASCII letter outside quotes is a field. */
export function parsePattern(pattern: string): PatternToken[] {
  return [...pattern.matchAll(TOKEN)].map(([text, quoted, closingQuote]) => {
    if (text === "''") return { literal: "'" };
    if (closingQuote === "") {
      throw new TabextError(
        "invalid",
        `A quote is not closed in the date pattern "${pattern}". Write '' for an apostrophe.`,
      );
    }
    if (quoted !== undefined) return { literal: quoted.replaceAll("''", "'") };
    const letter = text.charAt(0);
    if (!/[A-Za-z]/.test(letter)) return { literal: text };
    // Only `t` alone is a field, so that a forgotten quote round "at" or "to" is noticed.
    const isWord = letter === "t" && pattern !== "t";
    if (!isWord && (LIBRARY_LETTERS.includes(letter) || letter in OWN_FIELDS))
      return { field: text };
    throw new TabextError(
      "invalid",
      `"${letter}" means nothing in the date pattern "${pattern}". ` +
        "Put words in single quotes, as in d MMMM 'at' HH:mm.",
    );
  });
}

function formatField(date: Date, field: string): string {
  const own = OWN_FIELDS[field.charAt(0)];
  if (own) return own(date, field);
  // date-fns logs advice about Y and D unless it is told that they are meant.
  return format(date, field, {
    useAdditionalWeekYearTokens: true,
    useAdditionalDayOfYearTokens: true,
  });
}

export function formatPattern(date: Date, tokens: readonly PatternToken[]): string {
  return tokens
    .map((token) => ("field" in token ? formatField(date, token.field) : token.literal))
    .join("");
}

/** `YYYY-MM-DD` is right in other dialects, and here gives the week's year and the year's day. */
export function patternWarning(tokens: readonly PatternToken[]): string | undefined {
  const has = (letter: string): boolean =>
    tokens.some((token) => "field" in token && token.field.startsWith(letter));
  if (!has("M")) return undefined;
  const advice = [];
  if (has("Y") && !has("w")) advice.push("Y is the year of the week; the calendar year is yyyy.");
  if (has("D")) advice.push("D is the day of the year; the day of the month is dd.");
  return advice.length > 0 ? `In a date pattern, ${advice.join(" ")}` : undefined;
}
