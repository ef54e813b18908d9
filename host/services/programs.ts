import { type RunOptions, type RunResult, type ShellName, TabextError } from "@tabext/sdk";
import { homedir } from "node:os";
import * as v from "valibot";
import { SHELLS } from "../../sdk/shared/shells.ts";
import type { Extension } from "../extensions/extension.ts";
import { Path, TextRecord, Timeout } from "../extensions/from-extension.ts";
import { isPath } from "../os/paths.ts";
import { findProgram, runProgram } from "../os/programs.ts";
import { DEFAULT_SHELL, mountsFor, withScript } from "../os/shells/shells.ts";
import { type ConfinedRunOptions, runConfined } from "../permissions/confine.ts";
import { expandPath, type PathContext } from "../permissions/files/paths.ts";
import { hasPermission } from "../permissions/permission.ts";
import { requirePermission } from "../permissions/require.ts";
import { atMostAtOnce, type ServiceTable } from "./table.ts";

const MAX_PROGRAMS_AT_ONCE = 16;

const Options = v.object({
  cwd: v.optional(Path),
  env: TextRecord,
  stdin: v.optional(v.string()),
  timeout: Timeout,
});
const Run = v.object({ ...Options.entries, program: Path, args: v.array(v.string()) });
const RunScript = v.object({
  ...Options.entries,
  script: v.string(),
  shell: v.optional(v.picklist(SHELLS)),
});

function runFound(
  extension: Extension,
  context: PathContext,
  path: string,
  args: readonly string[],
  options: ConfinedRunOptions,
): Promise<RunResult> {
  if (!hasPermission(extension.permissions(), "programs:*")) {
    return runConfined(extension, context, path, args, options);
  }
  const cwd = options.cwd === undefined ? homedir() : expandPath(options.cwd, extension, context);
  return runProgram(path, args, { ...options, cwd, env: { ...process.env, ...options.env } });
}

function run(
  extension: Extension,
  context: PathContext,
  { program, args, ...options }: RunOptions & { program: string; args: readonly string[] },
): Promise<RunResult> {
  const path = findProgram(isPath(program) ? expandPath(program, extension, context) : program);
  if (!path) throw new TabextError("not-found", `The program ${program} is not installed.`);
  return runFound(extension, context, path, args, options);
}

function runScript(
  extension: Extension,
  context: PathContext,
  { script, shell, ...options }: RunOptions & { script: string; shell: ShellName },
): Promise<RunResult> {
  return withScript(shell, script, options.env ?? {}, (call) =>
    runFound(extension, context, call.program, call.args, {
      ...options,
      name: shell,
      env: { ...options.env, ...call.env },
      extraMounts: mountsFor(call),
    }),
  );
}

export function addProgramsService(table: ServiceTable, context: PathContext): void {
  const inTurn = atMostAtOnce(MAX_PROGRAMS_AT_ONCE);

  table.add("programs.run", Run, (request, caller) => {
    const { extension, signal } = caller;
    requirePermission(extension, `programs:${request.program}`);
    return inTurn(caller, () => run(extension, context, { ...request, signal }));
  });

  table.add("programs.runScript", RunScript, ({ shell = DEFAULT_SHELL, ...request }, caller) => {
    const { extension, signal } = caller;
    requirePermission(extension, `programs:${shell}`);
    return inTurn(caller, () => runScript(extension, context, { ...request, shell, signal }));
  });
}

const VariableName = v.pipe(v.string(), v.regex(/^\w{1,200}$/));

export function addEnvService(table: ServiceTable): void {
  table.add("env.get", v.object({ name: VariableName }), ({ name }, { extension }) => {
    requirePermission(extension, `env:${name}`);
    return process.env[name];
  });
}
