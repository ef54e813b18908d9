import { TabextError } from "@tabext/sdk";
import { runProgram } from "../programs.ts";

/** Long enough for the user to unlock it. */
const TIMEOUT_MS = 60_000;

type Tool = (args: string[], stdin?: string) => Promise<string | undefined>;

/** Runs a keyring's tool. A secret goes through stdin, since all users can see arguments. */
export function toolAt(
  path: string,
  isMissing: (exitCode: number, stderr: string) => boolean,
): Tool {
  return async (args, stdin) => {
    const { exitCode, stdout, stderr } = await runProgram(path, args, {
      stdin,
      timeout: TIMEOUT_MS,
    });
    if (exitCode === 0) return stdout.trim();
    if (isMissing(exitCode, stderr)) return undefined;
    throw new TabextError("unavailable", `The keyring did not answer: ${stderr.trim()}`);
  };
}
