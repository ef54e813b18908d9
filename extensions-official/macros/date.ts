import { TabextError, type MacroCall, type MacroHandler, type MacroResult } from "@tabext/sdk";
import { isSpacedLikeCode } from "./code.ts";
import { applyOffsets, splitOffsets } from "./date-offset.ts";
import { formatPattern, parsePattern, patternWarning } from "./date-pattern.ts";

const MAX_ARGUMENT_LENGTH = 500;
const CODE =
  /["();=]|^[^A-Za-z]*$|^'([^' ]*|[^'\d]*\d[^']*)'$|^[\w$]+\.[a-z]\w\w|,[\w$]+:|^(true|false|null)$/;

/** `yyyyMMdd` and `h:mma` are patterns. `d`, `Date` and `added` are names in code. */
function readsAsPattern(pattern: string): boolean {
  const words = pattern.replace(/'[^']*'/g, " ").match(/[A-Za-z]+/g) ?? [];
  const isFields = (word: string): boolean => /^(?:(\w)\1+)*(?:\w|do)?$/.test(word.slice(0, 20));
  return words.join("").length > 1 && words.every(isFields);
}

function formatDate(argument: string, call: MacroCall, fallback: string): MacroResult {
  if (argument.length > MAX_ARGUMENT_LENGTH) {
    throw new TabextError("limit", "A date pattern may have 500 characters at most.");
  }
  const { offsets, pattern } = splitOffsets(argument);
  if (call.spelling === "single" && offsets === "" && call.parts.length > 0) {
    const mayBeCode = isSpacedLikeCode(call) || CODE.test(pattern);
    if (mayBeCode && !readsAsPattern(pattern)) return undefined;
  }
  const tokens = parsePattern(pattern || fallback);
  const text = formatPattern(applyOffsets(call.now, offsets), tokens);
  return { text, warning: patternWarning(tokens) };
}

/** `{date}` and `{time}` differ only in the pattern that each spelling has by default. */
export function dateMacro(defaults: Record<MacroCall["spelling"], string>): MacroHandler {
  return (argument, call) => {
    try {
      return formatDate(argument.trim(), call, defaults[call.spelling]);
    } catch (error) {
      // Such as `{date: d, time: t}`. A doubled letter, as in `MMMM`, shows that a date was meant.
      if (isSpacedLikeCode(call) && !/\b(yy|MM|dd|HH|mm|EE)/.test(argument)) return undefined;
      throw error;
    }
  };
}
