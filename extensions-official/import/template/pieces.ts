import { escapeTemplate } from "@tabext/sdk";

/** A few lines of variables that use each other could otherwise fill the memory. */
const MAX_TEMPLATE_LENGTH = 2_000_000;

/** Template syntax, with what the user should know about it. */
export interface Code {
  code: string;
  /** What it runs, as the other tool had it. */
  commands?: readonly string[];
  /** How it differs from the original. */
  warnings?: readonly string[];
}

/** A stretch of a snippet. A string is literal text, whatever it looks like. */
export type Piece = string | Code;

/** Thrown for a snippet that would give the wrong text here. The message is the reason. */
export class Untranslatable extends Error {}

export const isText = (piece: Piece): piece is string => typeof piece === "string";

/** The text of pieces that hold no macro. */
export function staticText(pieces: readonly Piece[]): string | undefined {
  return pieces.every((piece) => isText(piece) || piece.code === "")
    ? pieces.filter(isText).join("")
    : undefined;
}

export function warning(message: string): Code {
  return { code: "", warnings: [message] };
}

/** Inside a macro even a lone brace matters, since it would pair with one of the macro's own. */
function escapeArgument(text: string): string {
  const names: Record<string, string> = { "{": "lbrace", "}": "rbrace", "\\": "backslash" };
  return text.replace(/[{}]|(?<!\\)\\+(?=[{}]|$)/g, (run) =>
    `{{${names[run.charAt(0)]}}}`.repeat(run.length),
  );
}

/** Joins pieces into one. Text is escaped only once it stands beside its neighbours. */
export function join(pieces: readonly Piece[], escape = escapeTemplate): Required<Code> {
  const commands = new Set<string>();
  const warnings = new Set<string>();
  let code = "";
  let text = "";
  for (const piece of pieces) {
    if (isText(piece)) {
      text += piece;
    } else {
      piece.commands?.forEach((command) => commands.add(command));
      piece.warnings?.forEach((message) => warnings.add(message));
      if (piece.code !== "") [code, text] = [code + escape(text) + piece.code, ""];
    }
    checkLength(code.length + text.length);
  }
  return { code: code + escape(text), commands: [...commands], warnings: [...warnings] };
}

export function checkLength(length: number): void {
  if (length > MAX_TEMPLATE_LENGTH) {
    throw new Untranslatable("It is longer than 2,000,000 characters.");
  }
}

/** Always the double spelling, which is never mistaken for code. */
export function macro(name: string, argument?: string | readonly Piece[]): Code {
  if (argument === undefined) return { code: `{{${name}}}` };
  const joined = join([argument].flat(), escapeArgument);
  return { ...joined, code: `{{${name}:${joined.code}}}` };
}

/** Cuts a text at the matches of a global pattern. `undefined` leaves a match as text. */
export function translate(
  text: string,
  pattern: RegExp,
  translateMatch: (match: RegExpExecArray) => Piece | readonly Piece[] | undefined,
): Piece[] {
  const stretches: (Piece | readonly Piece[])[] = [];
  let position = 0;
  for (const match of text.matchAll(pattern)) {
    stretches.push(text.slice(position, match.index), translateMatch(match) ?? match[0]);
    position = match.index + match[0].length;
  }
  return [...stretches, text.slice(position)].flat();
}
