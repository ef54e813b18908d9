import { TabextError, type MacroHandler, type Programs } from "@tabext/sdk";
import { startsWithLiteral } from "./code.ts";
import { buildScript } from "./shell-script.ts";

const TIMEOUT_MS = 30_000;
const MAX_ERROR_LENGTH = 500;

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
