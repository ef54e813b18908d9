import { type RunOptions, type RunResult, TabextError } from "@tabext/sdk";
import { homedir } from "node:os";
import * as v from "valibot";
import type { Extension } from "../extensions/extension.ts";
import { Path, TextRecord, Timeout } from "../extensions/from-extension.ts";
import { isPath } from "../os/paths.ts";
import { findProgram, runProgram } from "../os/programs.ts";
import { runConfined } from "../permissions/confine.ts";
import { expandPath, type PathContext } from "../permissions/files/paths.ts";
import { hasPermission } from "../permissions/permission.ts";
import { requirePermission } from "../permissions/require.ts";
import { atMostAtOnce, type ServiceTable } from "./table.ts";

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
  extension: Extension,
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

const VariableName = v.pipe(v.string(), v.regex(/^\w{1,200}$/));

export function addEnvService(table: ServiceTable): void {
  table.add("env.get", v.object({ name: VariableName }), ({ name }, { extension }) => {
    requirePermission(extension, `env:${name}`);
    return process.env[name];
  });
}
