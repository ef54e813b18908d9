import { TabextError } from "@tabext/sdk";
import type { Duration } from "date-fns";
import { add } from "date-fns/add";

const UNITS: Record<string, keyof Duration> = {
  y: "years",
  M: "months",
  w: "weeks",
  d: "days",
  h: "hours",
  m: "minutes",
  s: "seconds",
};

const OFFSET = String.raw`([+-]\d{1,12})( ?(?:year|month|week|day|hour|minute|second)s?|[yMwdhms])`;
const LEADING = new RegExp(String.raw`^(?:${OFFSET} ?)+(?:$|[:|]\s*|(?<= )\s*)`);
const TRAILING = new RegExp(String.raw`(?:[ :|]${OFFSET}){1,7}$`);

/** Parts `+3d EEEE`, or `EEEE +3d`, into its offsets and its pattern. */
export function splitOffsets(argument: string): { offsets: string; pattern: string } {
  const match = LEADING.exec(argument) ?? TRAILING.exec(argument);
  const pattern = match ? argument.replace(match[0], "").trim() : argument;
  if (/^[+-]\d/.test(pattern)) {
    throw new TabextError(
      "invalid",
      `"${argument}" has a bad offset. Write a sign, a number and one of y M w d h m s, as in +3d.`,
    );
  }
  return { offsets: match?.[0] ?? "", pattern };
}

/** Days and longer units follow the calendar, so a change of clocks keeps the time of day. */
export function applyOffsets(date: Date, offsets: string): Date {
  let moved = date;
  for (const [, amount, word = ""] of offsets.matchAll(new RegExp(OFFSET, "g"))) {
    const unit = UNITS[word] ?? word.trim().replace(/s?$/, "s");
    moved = add(moved, { [unit]: Number(amount) });
  }
  if (Number.isNaN(moved.getTime())) {
    throw new TabextError("invalid", `The offset "${offsets.trim()}" leads past the last date.`);
  }
  return moved;
}
