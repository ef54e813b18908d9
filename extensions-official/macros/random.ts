import { TabextError, type MacroCall, type MacroResult } from "@tabext/sdk";
import { splitParts, textOf } from "./arguments.ts";
import { authoredText, hasSecondProperty, isSpacedLikeCode, startsWithLiteral } from "./code.ts";

const RANGE = /^\s*(-?\d{1,15})\s*\.\.\s*(-?\d{1,15})\s*$/;

const randomBelow = (count: number): number => Math.floor(Math.random() * count);

/** `{random:a|b|c}`, `{random:a,b,c}` or `{random:1..6}` */
export function randomMacro(argument: string, call: MacroCall): MacroResult {
  if (call.parts.length === 0) return undefined;

  const range = RANGE.exec(argument);
  if (range && authoredText(call).includes("..")) {
    const ends = [Number(range[1]), Number(range[2])];
    const lowest = Math.min(...ends);
    return String(lowest + randomBelow(Math.max(...ends) - lowest + 1));
  }

  let choices = splitParts(call.parts, "|");
  if (choices.length === 1) {
    const isCall = isSpacedLikeCode(call) && /\w\(/.test(authoredText(call));
    if (isCall || hasSecondProperty(call) || startsWithLiteral(call)) return undefined;
    choices = splitParts(call.parts, ",");
  }
  if (choices.length === 1 && isSpacedLikeCode(call)) return undefined;
  if (choices.length === 1 && authoredText(call).trim() === "") {
    throw new TabextError("invalid", "Give choices, as in {random:Hi|Hello} or {random:1..6}.");
  }
  return textOf(choices[randomBelow(choices.length)] ?? []);
}
