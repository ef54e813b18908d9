import { ShellScanner } from "../shell/scanner.ts";
import type { ShellPart, ShellScript } from "./shell-script.ts";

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
