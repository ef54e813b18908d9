import { type Code, isText, macro, type Piece, staticText, Untranslatable } from "./pieces.ts";

/** The options after which an interpreter takes its program. */
const CODE_OPTION = /^-(?:[a-z]?[ce]|-eval|Command)$/;

export interface Invocation {
  /** The program, then its arguments. Macros in them reach it as data. */
  words: readonly (readonly Piece[])[];
  env?: ReadonlyMap<string, readonly Piece[]>;
  /** What the user is asked to allow. */
  shown: string;
}

function shellWord(pieces: readonly Piece[]): Piece[] {
  const text = staticText(pieces);
  if (text !== undefined && /^[\w./:@%+,-]+$/.test(text)) return [...pieces];
  const quote = (piece: Piece): Piece => (isText(piece) ? piece.replaceAll("'", "'\\''") : piece);
  return ["'", ...pieces.map(quote), "'"];
}

/** A macro that inserts what a program prints. */
export function runProgram({ words, env = new Map(), shown }: Invocation): Code {
  const splicesValue = words.some(
    (word, index) =>
      staticText(word) === undefined && CODE_OPTION.test(staticText(words[index - 1] ?? []) ?? ""),
  );
  if (splicesValue) {
    throw new Untranslatable("It pastes a value into a script's code, which would run that value.");
  }
  const assignments = [...env].map(([name, value]) => [`${name}=`, ...shellWord(value)]);
  const line = [...assignments, ...words.map(shellWord)].flatMap((word) => [" ", ...word]).slice(1);
  const shell = macro("shell", line);
  return { ...shell, commands: [...(shell.commands ?? []), shown] };
}

export function runScript(interpreter: string, option: string, script: string): Code {
  return runProgram({ words: [[interpreter], [option], [script]], shown: script });
}

/** A reference to a variable that keeps its value one word, after the script written so far. */
export function variableAfter(script: string, name: string): string {
  const closed = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<=^|\s)#[^\n]*|(['"])/gs;
  const openQuote = [...script.matchAll(closed)].find((match) => match[1])?.[1];
  if (openQuote === '"') return `\${${name}}`;
  return openQuote === "'" ? `'"$${name}"'` : `"$${name}"`;
}
