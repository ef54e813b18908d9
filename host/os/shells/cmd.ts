// cmd puts `%NAME%` into a line and then reads the line as code. It puts `!NAME!` in afterwards, so
// that stays text, unless another cmd reads the line again: in a pipe, a batch file or a `for /f`.
import { TabextError } from "@tabext/sdk";
import type { CallOfFile, Variables } from "./script-call.ts";

/** What could end an argument in quotes, or act once a batch file has taken the quotes off. */
export const MEANS_SOMETHING_TO_CMD = /["%!^&|<>\r\n]|\\$/;

/** A variable, a sign with its escape, a word that matters, a pair of signs, or one character. */
const TOKEN = /([%!])(\w+)(:[^%!\n]*)?\1|\^[^%!]|\b(?:echo[ (]|if |for )|&&|\|\||>&|[^]/gi;
const STARTS_COMMAND = /^(&|&&|\||\|\||\n)$/;
/** After `echo` and a space these are not printed. After `echo(` they are. */
const ORDER_TO_ECHO = /^\s*((on|off)?\s*$|\/\?)/i;
/** Once `!NAME!` is switched on, cmd would drop the author's own. */
const SIGNS = { TABEXT_BANG: "!", TABEXT_CARET: "^" };

interface Place {
  isQuoted: boolean;
  /** `start` is where a program's name belongs. A `condition` leads on to another command. */
  command: "start" | "condition" | "echo" | "other";
  /** How many brackets round commands are open. */
  blocks: number;
}

function refuse(name: string, reason: string): never {
  throw new TabextError("invalid", `The value of ${name} ${reason}`);
}

/** Whether some of the script may run in a second cmd. */
function isReadTwice(source: string): boolean {
  return /(?<!\|)\|(?!\|)|\bfor\s+\/f\b/i.test(source);
}

function reference(written: string, value: string, place: Place, isPlain: boolean): string {
  const [name = ""] = written.split(":");
  if (place.command === "start") refuse(name, "cannot name the program. Pass it as an argument.");
  const isEchoed = place.command === "echo";
  // Brackets are harmless between quotes, which `echo` would print.
  const mayAct = MEANS_SOMETHING_TO_CMD.test(value) || (isEchoed && /[()]/.test(value));
  if (mayAct && !(isEchoed && isPlain)) {
    const where = "only after echo, in a script with no pipe and no for /f";
    refuse(name, `has signs that cmd keeps as text ${where}. PowerShell has no such limit.`);
  }
  return isEchoed || place.isQuoted ? `!${written}!` : `"!${written}!"`;
}

/** An author's text, as it must be written while `!NAME!` is on. */
function literal(token: string, { isQuoted }: Place): string {
  if (token === "!") return "!TABEXT_BANG!";
  if (isQuoted) return token.replaceAll("^", "!TABEXT_CARET!");
  return token === "^^" ? "!TABEXT_CARET!" : token;
}

function commandAfter(token: string, { command, blocks }: Place): Place["command"] {
  if (STARTS_COMMAND.test(token)) return "start";
  if (token === ")" && blocks > 0) return "condition";
  // A redirection names a file.
  if (command === "echo") return /^[<>]/.test(token) ? "other" : "echo";
  if (command === "other" || /^[\s@]/.test(token)) return command;
  if (token === "(") return "start";
  if (/^echo./i.test(token)) return "echo";
  return command === "condition" || /^(if|for) /i.test(token) ? "condition" : "other";
}

function placeAfter(token: string, place: Place): Place {
  const { isQuoted, blocks } = place;
  if (token === '"' || (isQuoted && token === '^"')) return { ...place, isQuoted: !isQuoted };
  if (isQuoted && token !== "\n") {
    return place.command === "start" ? { ...place, command: "other" } : place;
  }
  const command = commandAfter(token, place);
  const opened = token === "(" && command === "start" ? 1 : 0;
  const closed = token === ")" && blocks > 0 ? 1 : 0;
  return { isQuoted: false, command, blocks: blocks + opened - closed };
}

/** Rewrites each use of these variables so that it stays text. `undefined` if there is none. */
export function bindVariables(source: string, variables: Variables): string | undefined {
  const values = new Map(
    Object.entries(variables).map(([name, text]) => [name.toUpperCase(), text]),
  );
  const isPlain = !isReadTwice(source);
  const tokens = new RegExp(TOKEN);
  let place: Place = { isQuoted: false, command: "start", blocks: 0 };
  let script = "";
  let isUsed = false;
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const value = values.get(match[2]?.toUpperCase() ?? "");
    // Else the `%b%` in `%a%b%VALUE%` could hide the start of the next variable.
    const token = value === undefined && match[1] ? match[1] : match[0];
    tokens.lastIndex = match.index + token.length;
    if (value === undefined) {
      script += literal(token, place);
    } else {
      if (ORDER_TO_ECHO.test(value)) script = script.replace(/\becho $/i, "echo(");
      script += reference(token.slice(1, -1), value, place, isPlain);
      isUsed = true;
    }
    place = placeAfter(token, place);
  }
  return isUsed ? script : undefined;
}

/** A batch file is started like any program. */
export const cmdCall: CallOfFile = (_program, stem, source, variables) => {
  const path = `${stem}.cmd`;
  const bound = bindVariables(source, variables);
  const lines = [
    "@echo off",
    // From here on, cmd reads this file and prints in UTF-8. chcp would swallow the input.
    "%SystemRoot%\\System32\\chcp.com 65001 >nul <nul",
    ...(bound === undefined ? [source] : ["setlocal EnableDelayedExpansion", bound]),
    "",
  ];
  const content = lines.join("\n").replace(/\r?\n/g, "\r\n");
  return { file: { path, content }, program: path, args: [], env: SIGNS };
};
