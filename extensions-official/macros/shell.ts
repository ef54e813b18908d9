import {
  type ArgumentPart,
  buildShellScript,
  type MacroHandler,
  type Programs,
  type ShellName,
  type ShellPart,
  type ShellUse,
  TabextError,
} from "@tabext/sdk";
import { isShellName, SHELLS } from "../../sdk/shared/shells.ts";
import { startsWithLiteral } from "./code.ts";
import { buildPowerShellScript } from "./powershell-script.ts";

/** Linux allows one variable 128 KiB, Windows 32,767 characters, and cmd 8,191 for a whole line. */
const MAX_VALUE_BYTES = { sh: 120_000, powershell: 32_000, pwsh: 32_000, cmd: 8000 };
const NAMED_SHELL = /\|shell=(\w+)\s*$/;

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

function checkValue(value: string, shell: ShellName): void {
  if (value.includes("\0")) refuse("cannot hold a NUL character.");
  if (new TextEncoder().encode(value).length > MAX_VALUE_BYTES[shell]) {
    const most = MAX_VALUE_BYTES[shell].toLocaleString("en");
    throw new TabextError("limit", `A value in a shell command may have at most ${most} bytes.`);
  }
}

function checkPlace(value: string, place: ShellUse["place"], shell: ShellName): void {
  // Bash runs commands that it finds in an array index, even inside a variable's value.
  if (place === "arithmetic" && !/^\s*-?\d+\s*$/.test(value)) {
    refuse("must be a whole number inside $((…)).");
  }
  if (place === "program") refuse("cannot name the program. Pass it as an argument.");
  if (place !== "quoted-heredoc") return;
  if (shell === "sh") refuse("cannot stand in a quoted here-document. Write <<END, not <<'END'.");
  refuse("cannot stand in @'…'@ or after --%, where PowerShell reads no variable.");
}

function write(
  parts: readonly ShellPart[],
  shell: ShellName,
): { script: string; uses: ShellUse[] } {
  if (shell === "sh") return buildShellScript(parts);
  if (shell !== "cmd") return buildPowerShellScript(parts);
  // The host checks the places of cmd's variables, as it does for every script.
  const texts = parts.map((part) => (typeof part === "string" ? part : `%${part.variable}%`));
  return { script: texts.join(""), uses: [] };
}

/** Takes a last `|shell=NAME` off the command, where its author wrote one. */
function splitShell(parts: readonly ArgumentPart[]): [readonly ArgumentPart[], ShellName?] {
  const last = parts.at(-1);
  const named = last && !last.isValue ? NAMED_SHELL.exec(last.text) : null;
  if (!last || !named) return [parts];
  const [, name = ""] = named;
  if (!isShellName(name)) {
    throw new TabextError("invalid", `The shell "${name}" is none of ${SHELLS.join(", ")}.`);
  }
  return [[...parts.slice(0, -1), { ...last, text: last.text.slice(0, named.index) }], name];
}

/**
 * A nested value travels in the environment, and the script only names its variable. So no value
 * can become code, even where the scanner is wrong about the quotes round it.
 */
export function buildScript(parts: readonly ArgumentPart[], shell: ShellName = "sh"): BoundScript {
  const values = new Map<string, string>();
  const shellParts = parts.map(({ text, isValue }, index): ShellPart => {
    if (!isValue) return text;
    checkValue(text, shell);
    const variable = `TABEXT_VALUE_${index}`;
    values.set(variable, text);
    return { variable };
  });
  const { script, uses } = write(shellParts, shell);
  for (const { variable, place } of uses) {
    const value = values.get(variable);
    if (value !== undefined) checkPlace(value, place, shell);
  }
  return { script, env: Object.fromEntries(values) };
}

/** `{shell:COMMAND}` gives the command's output without its last line breaks, as `$(…)` does. */
export function shellMacro(programs: Programs, usual: ShellName): MacroHandler {
  return async (argument, call) => {
    if (call.parts.length === 0 || startsWithLiteral(call)) return undefined;
    if (argument.replace(NAMED_SHELL, "").trim() === "") {
      throw new TabextError("invalid", "Give a command, as in {shell:hostname}.");
    }
    const [parts, shell = usual] = splitShell(call.parts);
    const { script, env } = buildScript(parts, shell);
    const { exitCode, stdout, stderr } = await programs.runScript(script, {
      shell,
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
