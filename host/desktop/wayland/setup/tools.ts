import { TabextError } from "@tabext/sdk";
import { findProgram, runProgram } from "../../../os/programs.ts";

/** Runs one of the desktop's own programs for its settings, and gives what it prints. */
export async function runTool(
  env: NodeJS.ProcessEnv,
  name: string,
  args: readonly string[],
): Promise<string> {
  const program = findProgram(name, env["PATH"]);
  if (!program) throw new TabextError("unavailable", `The desktop's program ${name} is missing.`);
  const { exitCode, stdout, stderr } = await runProgram(program, args, { env });
  if (exitCode !== 0) throw new TabextError("failed", `${name} failed: ${stderr.trim()}`);
  return stdout.trim();
}
