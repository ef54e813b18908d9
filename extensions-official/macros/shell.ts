import {
  type ArgumentPart,
  buildShellScript,
  type MacroHandler,
  type Programs,
  type ShellPart,
  type ShellUse,
  TabextError,
} from "@tabext/sdk";
import { startsWithLiteral } from "./code.ts";

/** Linux allows one variable 128 KiB. */
const MAX_VALUE_BYTES = 120_000;

const TIMEOUT_MS = 30_000;
const MAX_ERROR_LENGTH = 500;

/** A script made of the author's text alone, and the variables that it reads. */
export interface BoundScript {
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

function checkPlace(value: string, place: ShellUse["place"]): void {
  // Bash runs commands that it finds in an array index, even inside a variable's value.
  if (place === "arithmetic" && !/^\s*-?\d+\s*$/.test(value)) {
    refuse("must be a whole number inside $((…)).");
  }
  if (place === "program") refuse("cannot name the program. Pass it as an argument.");
  if (place === "quoted-heredoc") {
    refuse("cannot stand in a quoted here-document. Write <<END, not <<'END'.");
  }
}

/**
 * A nested value travels in the environment, and the script only names its variable. So no value
 * can become code, even where the scanner is wrong about the quotes round it.
 */
export function buildScript(parts: readonly ArgumentPart[]): BoundScript {
  const values = new Map<string, string>();
  const shellParts = parts.map(({ text, isValue }, index): ShellPart => {
    if (!isValue) return text;
    checkValue(text);
    const variable = `TABEXT_VALUE_${index}`;
    values.set(variable, text);
    return { variable };
  });
  const { script, uses } = buildShellScript(shellParts);
  for (const { variable, place } of uses) {
    const value = values.get(variable);
    if (value !== undefined) checkPlace(value, place);
  }
  return { script, env: Object.fromEntries(values) };
}

/** `{shell:COMMAND}` gives the command's output without its last line breaks, as `$(…)` does. */
export function shellMacro(programs: Programs): MacroHandler {
  return async (argument, call) => {
    if (call.parts.length === 0 || startsWithLiteral(call)) return undefined;
    if (argument.trim() === "") {
      throw new TabextError("invalid", "Give a command, as in {shell:uname -sr}.");
    }
    const { script, env } = buildScript(call.parts);
    const { exitCode, stdout, stderr } = await programs.run("sh", ["-c", "--", script], {
      env,
      signal: call.signal,
      timeout: TIMEOUT_MS,
    });
    if (exitCode !== 0) {
      const cause = stderr.trim().slice(-MAX_ERROR_LENGTH) || "It printed no error.";
      throw new TabextError("failed", `The command ended with exit code ${exitCode}. ${cause}`);
    }
    let end = stdout.length;
    while (stdout[end - 1] === "\n" || stdout[end - 1] === "\r") end -= 1;
    return stdout.slice(0, end);
  };
}
