import type { ExtensionInfo, ShellWord } from "@tabext/sdk";
import { fileNameOf } from "../reading/file.ts";
import { SHELL } from "./interpreters.ts";
import { type Code, isText, type Piece, staticText, Untranslatable } from "./pieces.ts";
import { ValueCheck, valueWord } from "./value-check.ts";
import { inShell, inWindowsShell, powerShellCall } from "./windows-commands.ts";

export type Platform = ExtensionInfo["platform"];

export interface Invocation {
  /** The program, then its arguments. Macros in them reach it as data. */
  words: readonly (readonly Piece[])[];
  env?: ReadonlyMap<string, readonly Piece[]>;
  /** What the user is asked to allow. */
  shown: string;
}

const hasValue = (pieces: readonly Piece[]): boolean => staticText(pieces) === undefined;

function shellWord(pieces: readonly Piece[]): Piece[] {
  const text = staticText(pieces);
  if (text !== undefined && /^[\w./:@%+,-]+$/.test(text)) return [...pieces];
  const quote = (piece: Piece): Piece => (isText(piece) ? piece.replaceAll("'", "'\\''") : piece);
  return ["'", ...pieces.map(quote), "'"];
}

/** The shell macro lets only a whole number into arithmetic. */
function wholeNumber(pieces: readonly Piece[]): Piece[] {
  const filled = pieces.filter((piece) => (isText(piece) ? piece : piece.code) !== "");
  if (filled.length > 1) throw new Untranslatable("It calculates with a text that is no number.");
  return ["$((", ...pieces, "))"];
}

function checkedWord(pieces: readonly Piece[]): ShellWord {
  const text = pieces.map((piece) => staticText([piece]) ?? "_").join("");
  return hasValue(pieces) ? valueWord(text) : { text, variables: new Set() };
}

/** Refuses a value that would run as code. Gives the variables that must be whole numbers. */
function checkValues({ words, env = new Map() }: Invocation): ReadonlySet<string> {
  const given = [...env].filter(([, value]) => hasValue(value)).map(([name]) => name);
  const check = new ValueCheck(given);
  if (given.length > 0 || words.some(hasValue)) {
    const input = checkedWord([]);
    check.command({ words: words.map(checkedWord), input, feedsArithmetic: false });
  }
  return check.numbers;
}

/** A macro that inserts what a program prints. */
export function runProgram(invocation: Invocation, platform: Platform): Code {
  const { words, env = new Map<string, Piece[]>(), shown } = invocation;
  const numbers = checkValues(invocation);
  const isOnWindows = platform === "windows";
  // Windows's PowerShell would break the quotes in a script that it hands to sh.
  if (isOnWindows && !SHELL.test(fileNameOf(staticText(words[0] ?? []) ?? ""))) {
    return inWindowsShell("powershell", powerShellCall(words), env, shown);
  }
  const assignments = [...env].map(([name, value]) => [
    `${name}=`,
    ...(numbers.has(name) ? wholeNumber(value) : shellWord(value)),
  ]);
  const line = [...assignments, ...words.map(shellWord)].flatMap((word) => [" ", ...word]).slice(1);
  return inShell(isOnWindows ? "sh" : undefined, line, shown);
}

export function runScript(
  interpreter: string,
  option: string,
  script: string,
  platform: Platform,
): Code {
  return runProgram({ words: [[interpreter], [option], [script]], shown: script }, platform);
}
