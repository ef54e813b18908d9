import { TabextError } from "@tabext/sdk";
import { realpathSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { resolve } from "node:path";
import { Host, type HostOptions } from "../app/host.ts";
import { findProjectRoot } from "../config/project-root.ts";
import { isInside, tabextHome } from "../os/paths.ts";
import { Sandbox } from "../sandbox/sandbox.ts";
import { printProblems } from "./output.ts";
import { type TerminalAnswers, terminalSurface } from "./terminal.ts";

export interface CommandHostOptions extends TerminalAnswers, Partial<HostOptions> {
  /** The folder whose project is the current one. */
  cwd?: string | undefined;
  /** Starts the sandbox process at once, for a command that is sure to need it. */
  warm?: boolean | undefined;
  /** Leaves it to the caller to show problems. */
  quiet?: boolean | undefined;
}

/** A command works on the folder that it is given even if nothing marks that as a project. */
function projectRootOf(cwd: string | undefined, resident: boolean): string | undefined {
  if (cwd === undefined) return undefined;
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new TabextError("not-found", `${cwd} is not a folder.`);
  }
  const folder = realpathSync(cwd);
  const isTooWide = [homedir(), tmpdir()].some((wide) => isInside(resolve(wide), folder));
  return findProjectRoot(folder) ?? (resident || isTooWide ? undefined : folder);
}

/** Builds the one kind of host there is. Under a command, it speaks on the terminal. */
export async function openHost({
  cwd,
  warm,
  quiet,
  ...options
}: CommandHostOptions = {}): Promise<Host> {
  const { home = tabextHome(), sandbox = new Sandbox() } = options;
  const host = new Host({
    resident: false,
    projectRoot: projectRootOf(cwd, options.resident ?? false),
    surface: terminalSurface(options),
    log: () => undefined,
    ownPorts: async () => (await import("../tasks/running-host.ts")).runningPorts(home),
    ...options,
    home,
    sandbox,
  });
  if (warm) sandbox.warmUp();
  if (!quiet) host.problems.appeared.on(printProblems);
  try {
    await host.open();
    return host;
  } catch (error) {
    await host.close();
    throw error;
  }
}

export async function withHost<Result>(
  options: CommandHostOptions,
  work: (host: Host) => Promise<Result>,
): Promise<Result> {
  const host = await openHost(options);
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}
