import { TabextError, type MacroCall, type MacroResult } from "@tabext/sdk";
import { isSpacedLikeCode } from "./code.ts";

const MODIFIERS = new Map([
  ["shift", "shift"],
  ["ctrl", "control"],
  ["control", "control"],
  ["alt", "option"],
  ["opt", "option"],
  ["option", "option"],
  ["cmd", "command"],
  ["command", "command"],
]);

/** By the names on a keyboard. In a combo `delete` is Backspace, and some keys have only a code. */
const NAMED_KEYS = new Map([
  ["tab", "tab"],
  ["enter", "return"],
  ["return", "return"],
  ["escape", "escape"],
  ["esc", "escape"],
  ["space", "space"],
  ["backspace", "delete"],
  ["delete", "0x75"],
  ["up", "up"],
  ["down", "down"],
  ["left", "left"],
  ["right", "right"],
  ["home", "0x73"],
  ["end", "0x77"],
  ["pageup", "0x74"],
  ["pagedown", "0x79"],
]);

const FUNCTION_KEY = /^f([1-9]|1\d|20)$/;

function readCombo(words: readonly string[]): string | undefined {
  const last = words.at(-1) ?? "";
  const modifiers = words.slice(0, -1).map((word) => MODIFIERS.get(word));
  if (modifiers.includes(undefined)) return undefined;
  // A character alone is text, and `{key:k}` is more likely minified code.
  const isShortcut = modifiers.length > 0 && [...last].length === 1;
  const key = isShortcut || FUNCTION_KEY.test(last) ? last : NAMED_KEYS.get(last);
  return key && [...modifiers, key].join(" ");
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
    `"${argument.trim()}" is no key. Use ${[...NAMED_KEYS.keys()].join(", ")} or f1 to f20, ` +
      "or put shift, ctrl, alt or cmd before a key or a character.",
  );
}
