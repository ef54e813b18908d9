import { type RunResult, type ShellName, TabextError } from "@tabext/sdk";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { defaultShell } from "../../../sdk/shared/shells.ts";
import { os } from "../current.ts";
import type { Mount } from "../os.ts";
import { sdkPath } from "../paths.ts";
import { findProgram } from "../programs.ts";
import { withScratchFolder } from "../scratch-folder.ts";
import { cmdCall } from "./cmd.ts";
import { powershellCall } from "./powershell.ts";
import type { CallOfFile, ScriptCall, Variables } from "./script-call.ts";

export const DEFAULT_SHELL = defaultShell(os.name);

/** Each shell's programs, best first. */
const PROGRAMS: Record<ShellName, readonly string[]> = {
  sh: ["sh", "/bin/sh"],
  powershell: ["powershell", "pwsh"],
  pwsh: ["pwsh"],
  cmd: ["cmd.exe"],
};

/** A port of sh to Windows reads the quotes of its command line in a way of its own. */
const shCall: CallOfFile = (program, path, content) => {
  return { file: { path, content }, program, args: [sdkPath(path)], env: {} };
};

const CALLS = { sh: shCall, powershell: powershellCall, pwsh: powershellCall, cmd: cmdCall };

const withLf = (text: string): string => text.replaceAll("\r\n", "\n");

function findShell(shell: ShellName): string {
  const program = PROGRAMS[shell].map((name) => findProgram(name)).find(Boolean);
  if (program) return program;
  const hint = shell === "sh" ? " Git for Windows has one." : "";
  throw new TabextError("not-found", `The shell ${shell} is not installed.${hint}`);
}

/** Runs a script through `start`, so that its variables stay text and its output has LF. */
export async function withScript(
  shell: ShellName,
  source: string,
  variables: Variables,
  start: (call: ScriptCall) => Promise<RunResult>,
): Promise<RunResult> {
  const program = findShell(shell);
  if (shell === "sh" && DEFAULT_SHELL === "sh") {
    return start({ program, args: ["-c", "--", source], env: {} });
  }
  return withScratchFolder(async (scratch) => {
    const call = CALLS[shell](program, join(scratch, "script"), source, variables);
    await writeFile(call.file.path, call.file.content);
    const { exitCode, stdout, stderr } = await start(call);
    return { exitCode, stdout: withLf(stdout), stderr: withLf(stderr) };
  });
}

/** What a confined shell must see. */
export function mountsFor({ file }: ScriptCall): Mount[] {
  return file ? [{ path: file.path, as: "read" }] : [];
}
