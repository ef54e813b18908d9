import { TabextError, type ArgumentPart } from "@tabext/sdk";
import { ShellScanner } from "./shell-scanner.ts";

/** Linux allows one variable 128 KiB. */
const MAX_VALUE_BYTES = 120_000;

/** A script made of the author's text alone, and the variables that it reads. */
export interface ShellScript {
  script: string;
  env: Record<string, string>;
}

function refuse(reason: string): never {
  throw new TabextError("invalid", `A value in a shell command ${reason}`);
}

function checkValue(value: string): void {
  if (value.includes("\0")) refuse("cannot hold a NUL character.");
  if (new TextEncoder().encode(value).length > MAX_VALUE_BYTES) {
    throw new TabextError("limit", "A value in a shell command may have at most 120,000 bytes.");
  }
}

/** Reads the variable as one word, whichever quotes are open. */
function reference(name: string, value: string, scanner: ShellScanner): string {
  // Bash runs commands that it finds in an array index, even inside a variable's value.
  if (scanner.inArithmetic && !/^\s*-?\d+\s*$/.test(value)) {
    refuse("must be a whole number inside $((…)).");
  }
  if (scanner.inCommandName) refuse("cannot name the program. Pass it as an argument.");
  const variable = `\${${name}}`;
  switch (scanner.context) {
    case "command":
      return `"${variable}"`;
    case "single-quotes":
      return `'"${variable}"'`;
    case "quoted-heredoc":
      return refuse("cannot stand in a quoted here-document. Write <<END, not <<'END'.");
    default:
      return variable;
  }
}

/**
 * A nested value travels in the environment, and the script only names its variable. So no value
 * can become code, even where the scanner is wrong about the quotes round it.
 */
export function buildScript(parts: readonly ArgumentPart[]): ShellScript {
  const scanner = new ShellScanner();
  const env: Record<string, string> = {};
  let script = "";
  for (const [index, { text, isValue }] of parts.entries()) {
    if (!isValue) {
      scanner.read(text);
      script += text;
      continue;
    }
    checkValue(text);
    const name = `TABEXT_VALUE_${index}`;
    env[name] = text;
    script = scanner.context === "single-quotes" ? script : escapeLooseEnd(script);
    const word = reference(name, text, scanner);
    scanner.read("_");
    script += word;
  }
  return { script, env };
}

/** A last `$` or backslash would join the reference that follows it. */
function escapeLooseEnd(script: string): string {
  const end = script.slice(-64);
  const last = end.at(-1);
  if (last !== "$" && last !== "\\") return script;
  const backslashesBefore = /\\*$/.exec(end.slice(0, -1))?.[0].length ?? 0;
  return backslashesBefore % 2 === 1 ? script : `${script.slice(0, -1)}\\${last}`;
}
