import { TabextError, type MacroCall, type MacroResult } from "@tabext/sdk";
import { isSpacedLikeCode } from "./code.ts";

const MODIFIERS = new Set("shift ctrl control alt opt option cmd command super".split(" "));

const NAMED_KEYS =
  "tab enter return escape esc space backspace delete up down left right home end pageup pagedown".split(
    " ",
  );

const FUNCTION_KEY = /^f([1-9]|1\d|20)$/;

function readCombo(words: readonly string[]): string | undefined {
  const key = words.at(-1) ?? "";
  const modifiers = words.slice(0, -1);
  // A character alone is text, and `{key:k}` is more likely minified code.
  const isShortcut = modifiers.length > 0 && [...key].length === 1;
  const isKey = isShortcut || FUNCTION_KEY.test(key) || NAMED_KEYS.includes(key);
  if (!isKey || !modifiers.every((word) => MODIFIERS.has(word))) return undefined;
  // In a combo, `delete` is the Mac's name for Backspace.
  return [...modifiers, key === "delete" ? "del" : key].join(" ");
}

function looksLikeCode(words: readonly string[], call: MacroCall): boolean {
  const [first = ""] = words;
  if (call.spelling === "double" || (words.length > 1 && MODIFIERS.has(first))) return false;
  const couldNameKey = words.every((word) => /^[a-z][a-z\d]+$/.test(word)) && first !== "value";
  return isSpacedLikeCode(call) || !couldNameKey;
}

/** `{key:tab}`, `{key:shift tab}` or `{key:ctrl+a}` */
export function keyMacro(argument: string, call: MacroCall): MacroResult {
  if (call.parts.length === 0) return undefined;
  const name = argument.trim().toLowerCase();
  const words = name.replace(/page[ _-](up|down)/, "page$1").split(/\s*[+-]\s*(?=.)|\s+/);
  const keys = readCombo(words);
  if (keys) return { keys };
  if (looksLikeCode(words, call)) return undefined;
  throw new TabextError(
    "invalid",
    `"${argument.trim()}" is no key. Use ${NAMED_KEYS.join(", ")} or f1 to f20, ` +
      "or put shift, ctrl, alt or cmd before a key or a character.",
  );
}
