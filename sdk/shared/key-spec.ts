import { TabextError } from "../api/common.ts";

/** A combo as it was written, before `command` is given a meaning. */
interface KeySpec {
  /** A key's name, such as `Enter`, or one lower-case character. */
  key: string;
  modifiers: ReadonlySet<Modifier>;
}

/** The key that `command` stands for. */
export type CommandKey = "control" | "meta";

type Modifier = "command" | "control" | "option" | "shift" | "super" | "keypad";

const MAX_WAIT_MS = 5000;
const MAX_SPEC_LENGTH = 100;

function bySpelling<Name extends string>(spellings: Record<Name, string>): Map<string, Name> {
  const entries = Object.entries<string>(spellings) as [Name, string][];
  return new Map(entries.flatMap(([name, words]) => words.split(" ").map((word) => [word, name])));
}

const MODIFIERS = bySpelling<Modifier>({
  command: "command cmd ⌘",
  control: "control ctrl ^ ⌃",
  option: "option opt alt ⌥",
  shift: "shift ⇧",
  super: "super meta win",
  keypad: "numpad keypad",
});

const NAMED_KEYS = bySpelling({
  Enter: "return enter",
  " ": "space",
  // The key that a Mac calls Delete erases backwards.
  Backspace: "backspace delete",
  Delete: "del forwarddelete",
  Escape: "escape esc",
  Tab: "tab",
  Left: "left",
  Right: "right",
  Up: "up",
  Down: "down",
  Home: "home",
  End: "end",
  PageUp: "pageup pgup",
  PageDown: "pagedown pgdn",
  Insert: "insert ins",
  "+": "plus",
});

/** Mac virtual key codes from 0, on the US layout. */
const CHARACTER_CODES = "asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm.\t `";
const FUNCTION_CODES = [
  0x7a, 0x78, 0x63, 0x76, 0x60, 0x61, 0x62, 0x64, 0x65, 0x6d, 0x67, 0x6f, 0x69, 0x6b, 0x71, 0x6a,
  0x40, 0x4f, 0x50, 0x5a,
];
// prettier-ignore
const NAMED_CODES: Record<number, string> = {
  0x24: "Enter", 0x30: "Tab", 0x33: "Backspace", 0x35: "Escape", 0x72: "Insert", 0x73: "Home",
  0x74: "PageUp", 0x75: "Delete", 0x77: "End", 0x79: "PageDown", 0x7b: "Left", 0x7c: "Right",
  0x7d: "Down", 0x7e: "Up",
};
// prettier-ignore
const KEYPAD_CODES: Record<number, string> = {
  0x41: ".", 0x43: "*", 0x45: "+", 0x47: "Delete", 0x4b: "/", 0x4c: "Enter", 0x4e: "-", 0x51: "=",
  0x52: "0", 0x53: "1", 0x54: "2", 0x55: "3", 0x56: "4", 0x57: "5", 0x58: "6", 0x59: "7",
  0x5b: "8", 0x5c: "9",
};

function keyOfCode(code: number): string | undefined {
  if (FUNCTION_CODES.includes(code)) return `F${FUNCTION_CODES.indexOf(code) + 1}`;
  return NAMED_CODES[code] ?? KEYPAD_CODES[code] ?? CHARACTER_CODES[code];
}

function keyOfWord(word: string): string | undefined {
  if ([...word].length === 1) return word;
  if (/^f([1-9]|1\d|20)$/.test(word)) return word.toUpperCase();
  return NAMED_KEYS.get(word.replace(/[-_]|arrow/g, ""));
}

/** A `+` or a modifier's symbol separates words, unless it is the last character: then it is the key. */
function splitWords(spec: string): string[] {
  return spec
    .trim()
    .toLowerCase()
    .replace(/\bpage (up|down)$/, "page$1")
    .replace(/[⌘⌥⇧⌃^](?=.)/g, "$& ")
    .split(/\s+|\+(?=.)/)
    .filter((word) => word !== "");
}

/** Reads `command shift k`, `ctrl+shift+k`, `⌘K` or `option 0x35`. */
export function parseKeySpec(spec: string): KeySpec {
  function refuse(cause: string): never {
    const shown = spec.slice(0, MAX_SPEC_LENGTH);
    throw new TabextError("invalid", `"${shown}" is not a key combo: ${cause}.`);
  }
  if (spec.length > MAX_SPEC_LENGTH) refuse(`it is longer than ${MAX_SPEC_LENGTH} characters`);

  const words = splitWords(spec);
  const last = words.pop() ?? refuse("it is empty");
  const modifiers = new Set(
    words.map((word) => MODIFIERS.get(word) ?? refuse(`"${word}" is not a modifier`)),
  );
  if (last !== "^" && MODIFIERS.has(last)) refuse("it has modifiers but no key");

  if (/^(0x[\da-f]+|\d{2,})$/.test(last)) {
    const code = Number(last);
    if (code in KEYPAD_CODES) modifiers.add("keypad");
    return { key: keyOfCode(code) ?? refuse(`no key has the code ${last}`), modifiers };
  }
  return { key: keyOfWord(last) ?? refuse(`there is no key named "${last}"`), modifiers };
}

/** The milliseconds of an entry `wait 100`, or `undefined` for any other entry. */
export function parseWait(entry: string): number | undefined {
  const digits = /^\s*wait\s+(\d+)\s*$/i.exec(entry)?.[1];
  if (digits === undefined) return undefined;
  if (Number(digits) <= MAX_WAIT_MS) return Number(digits);
  throw new TabextError("limit", `"${entry}" is longer than the limit of ${MAX_WAIT_MS} ms.`);
}
