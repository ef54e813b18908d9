import { TabextError } from "@tabext/sdk";
import { basename } from "node:path";
import type { Manifest } from "../../packages/manifest.ts";
import { findProgram } from "../../system/find-program.ts";
import { runProgram } from "../../system/run-program.ts";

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

/** Finds a script's interpreter, which here may lie elsewhere than on the author's Mac. */
export function findInterpreter(
  named: string,
  format: Manifest["format"],
  searchPath: string,
): string {
  const name = basename(named).toLowerCase();
  // A Mac's sh is bash, and PopClip's scripts count on that.
  const preferred = name === "sh" && format === "popclip" ? ["bash"] : [];
  const candidates = [...preferred, named, name, name.replace(/^python$/, "python3")];
  const path = candidates.map((each) => findProgram(each, searchPath)).find(Boolean);
  if (path) return path;
  throw new TabextError("unavailable", `The script needs ${name}, which is not installed.`);
}
