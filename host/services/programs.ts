import { type RunOptions, type RunResult, TabextError } from "@tabext/sdk";
import { homedir } from "node:os";
import * as v from "valibot";
import type { ExtensionHandle, ServiceTable } from "../extensions/frontend.ts";
import { isPath } from "../os/paths.ts";
import { findProgram, runProgram } from "../os/programs.ts";
import { runConfined } from "../permissions/confine.ts";
import { expandPath } from "../permissions/files/paths.ts";
import { hasPermission } from "../permissions/permission.ts";
import { requirePermission } from "../permissions/require.ts";
import type { PathContext } from "./context.ts";
import { atMostAtOnce } from "./per-extension.ts";
import { Path, TextRecord, Timeout } from "./schemas.ts";

const MAX_PROGRAMS_AT_ONCE = 16;

const Run = v.object({
  program: Path,
  args: v.array(v.string()),
  cwd: v.optional(Path),
  env: TextRecord,
  stdin: v.optional(v.string()),
  timeout: Timeout,
});

function run(
  extension: ExtensionHandle,
  context: PathContext,
  { program, args, ...options }: RunOptions & { program: string; args: readonly string[] },
): Promise<RunResult> {
  const expand = (path: string): string => expandPath(path, extension, context);
  const path = findProgram(isPath(program) ? expand(program) : program);
  if (!path) throw new TabextError("not-found", `The program ${program} is not installed.`);
  if (!hasPermission(extension.permissions(), "programs:*")) {
    return runConfined(extension, context, path, args, options);
  }
  const cwd = options.cwd === undefined ? homedir() : expand(options.cwd);
  return runProgram(path, args, { ...options, cwd, env: { ...process.env, ...options.env } });
}

export function addProgramsService(table: ServiceTable, context: PathContext): void {
  const inTurn = atMostAtOnce(MAX_PROGRAMS_AT_ONCE);

  table.add("programs.run", Run, (request, caller) => {
    const { extension, signal } = caller;
    requirePermission(extension, `programs:${request.program}`);
    return inTurn(caller, () => run(extension, context, { ...request, signal }));
  });
}
