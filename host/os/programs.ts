import { codeOf, type ErrorCode, type RunOptions, type RunResult, TabextError } from "@tabext/sdk";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants as fileModes, statSync } from "node:fs";
import { constants } from "node:os";
import { basename, delimiter, dirname, isAbsolute } from "node:path";
import type { Writable } from "node:stream";
import { family } from "./current-family.ts";
import type { ProcessGroup } from "./family.ts";

export interface ProgramOptions extends Omit<RunOptions, "env"> {
  /** The whole environment. Default: this process's. */
  env?: NodeJS.ProcessEnv | undefined;
  /** Bytes of stdout and stderr together, past which it is ended. */
  maxOutput?: number | undefined;
  /** What it can read from file descriptors 3 and up. */
  extraInputs?: readonly Uint8Array[] | undefined;
  /** What errors call it. Default: its file's name. */
  name?: string | undefined;
}

/** For `fork`. On Windows, a child of a host that has no console would open one. */
export const NO_CONSOLE = { windowsHide: true };

const DEFAULT_TIMEOUT_MS = 30_000;
const DEFAULT_MAX_OUTPUT = 16 * 1024 * 1024;
/** How long to read on after it has exited, when something it left behind holds its output. */
const DRAIN_MS = 100;

const running = new Set<ProcessGroup>();

// A group of its own does not end with the host by itself.
process.on("exit", () => running.forEach((group) => group.end()));

function startFailure(name: string, cwd: string | undefined, error: unknown): TabextError {
  const code = codeOf(error);
  if (code === "E2BIG" || code === "ENAMETOOLONG") {
    return new TabextError("limit", `The arguments or variables for ${name} are too long.`);
  }
  if (code === "ERR_INVALID_ARG_VALUE") {
    return new TabextError("invalid", `An argument or variable for ${name} holds a NUL character.`);
  }
  if (code !== "ENOENT") return new TabextError("failed", `${name} could not start (${code}).`);
  return new TabextError("not-found", `${name}${cwd ? `, or the folder ${cwd},` : ""} is missing.`);
}

function feed(stream: Writable, input: string | Uint8Array): void {
  // A program is free not to read its input.
  stream.on("error", () => undefined).end(input);
}

/** Resolves to the exit code, as a shell would give it, once the output has been read. */
function waitForEnd(child: ChildProcessWithoutNullStreams): Promise<number> {
  return new Promise((resolve) => {
    let drainTimer: NodeJS.Timeout | undefined;
    const stopReading = (): void => {
      child.stdout.destroy();
      child.stderr.destroy();
    };
    child.on("exit", () => {
      // The immediate lets a host that was busy for all that time read what is waiting.
      drainTimer = setTimeout(() => setImmediate(stopReading), DRAIN_MS);
    });
    child.on("close", (code, signal) => {
      clearTimeout(drainTimer);
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1));
    });
  });
}

async function supervise(
  child: ChildProcessWithoutNullStreams,
  group: ProcessGroup,
  name: string,
  options: ProgramOptions,
): Promise<RunResult> {
  const { signal, timeout = DEFAULT_TIMEOUT_MS, maxOutput = DEFAULT_MAX_OUTPUT } = options;
  let failure: TabextError | undefined;
  function end(code: ErrorCode, cause: string): void {
    failure ??= new TabextError(code, `${name} ${cause}.`);
    group.end();
  }

  const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let size = 0;
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxOutput) output[stream].push(chunk);
      else end("limit", `printed more than ${maxOutput.toLocaleString("en")} bytes, and was ended`);
    });
  }

  const cancel = (): void => end("cancelled", "was cancelled");
  const timer = setTimeout(() => end("timeout", `timed out after ${timeout / 1000} s`), timeout);
  signal?.addEventListener("abort", cancel);
  if (signal?.aborted) cancel();
  const exitCode = await waitForEnd(child);
  clearTimeout(timer);
  signal?.removeEventListener("abort", cancel);

  if (failure) throw failure;
  const textOf = (chunks: Buffer[]): string => Buffer.concat(chunks).toString("utf8");
  return { exitCode, stdout: textOf(output.stdout), stderr: textOf(output.stderr) };
}

/**
 * Runs a program, with no shell. At the time limit, the output limit or the signal, it ends the
 * program with its children, and rejects once it is dead: `timeout`, `limit` or `cancelled`.
 */
export async function runProgram(
  path: string,
  args: readonly string[],
  options: ProgramOptions = {},
): Promise<RunResult> {
  const { cwd, env, extraInputs = [], name = basename(path) } = options;
  if (options.signal?.aborted) throw new TabextError("cancelled", `${name} was cancelled.`);

  const launch = family.programs.prepare({ path, args, cwd, env });
  const groupOf = family.programs.grouping();
  let child: ChildProcessWithoutNullStreams;
  let group: ProcessGroup;
  try {
    const stdio = Array.from({ length: 3 + extraInputs.length }, () => "pipe" as const);
    child = spawn(launch.path, launch.args, { ...launch, stdio });
    if (child.pid === undefined) throw (await once(child, "error"))[0];
    group = groupOf(child.pid);
  } catch (error) {
    throw startFailure(name, cwd, error);
  }
  feed(child.stdin, options.stdin ?? "");
  extraInputs.forEach((input, index) => feed(child.stdio[3 + index] as Writable, input));
  running.add(group);
  try {
    return await supervise(child, group, name, options);
  } finally {
    running.delete(group);
    group.release();
  }
}

function isRunnable(path: string): boolean {
  try {
    accessSync(path, fileModes.X_OK);
    return statSync(path).isFile();
  } catch (error) {
    // Windows starts the Store's programs, such as python, through files that it will not describe.
    const { code, syscall }: Partial<NodeJS.ErrnoException> = Object(error);
    return code === "EACCES" && syscall === "stat";
  }
}

/** Looks a program up on the PATH. Relative entries are skipped: a project could plant one. */
export function findProgram(name: string, searchPath = process.env["PATH"]): string | undefined {
  const [folders, file] = isAbsolute(name)
    ? [[dirname(name)], basename(name)]
    : [(searchPath ?? "").split(delimiter), name];
  return family.programs.candidates(file, folders.filter(family.paths.isFull)).find(isRunnable);
}

export function ownSearchPath(): string {
  return process.env["PATH"] ?? "/usr/bin:/bin";
}
