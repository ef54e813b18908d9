import type { ShellName } from "@tabext/sdk";
import { type Code, isText, macro, type Piece, staticText, translate } from "./pieces.ts";
import { refuse } from "./value-check.ts";

type WindowsShell = Exclude<ShellName, "sh">;

/** With one of these in a script, a value may be read as code. */
const RUNS_TEXT =
  /\b(?:iex|invoke-expression|invoke-command|scriptblock|start-process|cmd|powershell|pwsh|wsl|(?:ba)?sh|call|start)\b|\s-(?:c|e|-eval)\b/i;

/** The shell macro keeps each value in `script` as data. `shown` is what the user must allow. */
export function inShell(
  shell: ShellName | undefined,
  script: readonly Piece[],
  shown: string,
): Code {
  const code = macro("shell", shell ? [...script, `|shell=${shell}`] : script);
  return { ...code, commands: [...(code.commands ?? []), shown] };
}

function powerShellString(pieces: readonly Piece[]): Piece[] {
  const quote = (piece: Piece): Piece =>
    isText(piece) ? piece.replace(/['\u2018-\u201b]/g, "$&$&") : piece;
  return ["'", ...pieces.map(quote), "'"];
}

/** A call of a program, which needs no sh. */
export function powerShellCall(words: readonly (readonly Piece[])[]): Piece[] {
  return ["&", ...words.flatMap((word) => [" ", ...powerShellString(word)])];
}

/** A script with the variables that it reads. */
function withVariables(
  shell: WindowsShell,
  script: readonly Piece[],
  env: ReadonlyMap<string, readonly Piece[]>,
): Piece[] {
  if (shell === "cmd") {
    const fill = (text: string): Piece[] =>
      translate(text, /%(\w+)%/g, ([, name = ""]) => env.get(name));
    return script.flatMap((piece) => (isText(piece) ? fill(piece) : piece));
  }
  const assignments = [...env].map(([name, value]) => [
    `$env:${name} = `,
    ...powerShellString(value),
    "; ",
  ]);
  return [...assignments.flat(), ...script];
}

/** Refuses a script that has a value, and may run it. */
export function inWindowsShell(
  shell: WindowsShell,
  script: readonly Piece[],
  env: ReadonlyMap<string, readonly Piece[]>,
  shown: string,
): Code {
  const whole = withVariables(shell, script, env);
  const hasValue = staticText(whole) === undefined;
  if (hasValue && RUNS_TEXT.test(script.filter(isText).join(" "))) refuse();
  return inShell(shell, whole, shown);
}
