import { TabextError } from "@tabext/sdk";
import { basename } from "node:path";
import { findProgram } from "../../os/find-program.ts";
import { runProgram } from "../../os/programs.ts";
import { locateInterpreter } from "../../packages/interpreter.ts";
import type { Manifest } from "../../packages/package.ts";

let loginPath: Promise<string | undefined> | undefined;

async function readLoginPath(): Promise<string | undefined> {
  const shell = process.env["SHELL"] ?? "/bin/zsh";
  const { stdout } = await runProgram(shell, ["-l", "-c", "/usr/bin/printenv PATH"], {
    timeout: 5000,
  });
  return stdout.trim().split("\n").at(-1) || undefined;
}

/** The PATH of the user's shell. An app on a Mac starts without it. */
export async function userPath(): Promise<string> {
  if (process.platform === "darwin") loginPath ??= readLoginPath().catch(() => undefined);
  return (await loginPath) ?? process.env["PATH"] ?? "/usr/bin:/bin";
}

export function findInterpreter(
  named: string,
  format: Manifest["format"],
  searchPath: string,
): string {
  const name = basename(named).toLowerCase();
  // A Mac's sh is bash, and PopClip's scripts count on that.
  const bash = name === "sh" && format === "popclip" ? findProgram("bash", searchPath) : undefined;
  const path = bash ?? locateInterpreter(named, searchPath);
  if (path) return path;
  throw new TabextError("unavailable", `The script needs ${name}, which is not installed.`);
}
