import { ShellScanner } from "../shell/scanner.ts";

/** A stretch of a shell script: its author's text, or a value that travels in a variable. */
export type ShellPart = string | { variable: string };

/** One word of a command. */
export interface ShellWord {
  /** Without its quotes. A nested command shows as `_`. */
  text: string;
  /** The variables that it reads, in nested commands too. */
  variables: Set<string>;
}

/** One program's call. Each part of a pipeline is one. */
export interface ShellCommand {
  /** Assignments, the program and its arguments, without redirections or a keyword such as `if`. */
  words: ShellWord[];
  /** The here-document, here-string or file that it reads. */
  input: ShellWord | undefined;
  /** What it prints becomes part of an arithmetic expression. */
  feedsArithmetic: boolean;
}

/** One place where a script names a variable. */
export interface ShellUse {
  variable: string;
  /**
   * Bash can run commands that it finds in a value in `arithmetic`. A `program` is the name of
   * what runs. In a `quoted-heredoc` the variable is not read at all.
   */
  place: "data" | "arithmetic" | "program" | "quoted-heredoc";
}

/** A script, and what it does with its variables. */
export interface ShellScript {
  script: string;
  commands: ShellCommand[];
  uses: ShellUse[];
}

/** A last `$` or backslash would join the reference that follows it. */
function escapeLooseEnd(script: string): string {
  const end = script.slice(-64);
  const last = end.at(-1);
  if (last !== "$" && last !== "\\") return script;
  const backslashesBefore = /\\*$/.exec(end.slice(0, -1))?.[0].length ?? 0;
  return backslashesBefore % 2 === 1 ? script : `${script.slice(0, -1)}\\${last}`;
}

/**
 * Writes a script for sh, bash or zsh in which each variable is read as one word, whichever quotes
 * are open. Pass the values in the environment, and check `uses` for those that are not `data`.
 */
export function buildShellScript(parts: readonly ShellPart[]): ShellScript {
  const scanner = new ShellScanner();
  let script = "";
  let unread = "";
  for (const part of parts) {
    if (typeof part === "string") {
      unread += part;
      continue;
    }
    scanner.read(unread);
    script += scanner.context === "single-quotes" ? unread : escapeLooseEnd(unread);
    unread = "";
    script += scanner.insertVariable(part.variable);
  }
  scanner.read(unread);
  scanner.end();
  return { script: script + unread, commands: scanner.commands, uses: scanner.uses };
}
