import { type RunResult, TabextError } from "@tabext/sdk";
import { spawnSync } from "node:child_process";
import type { ConfinedOptions, Confiner, Mount } from "../os.ts";
import { findProgram, runProgram } from "../programs.ts";

/** What programs need in order to run at all. */
const SYSTEM_FOLDERS = ["/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc", "/opt", "/nix"];

const ISOLATION = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"];
const FRESH_MOUNTS = ["--proc", "/proc", "--dev", "/dev"];

const SYSTEM_CALLS: Record<string, { architecture: number; socket: number }> = {
  x64: { architecture: 0xc000003e, socket: 41 },
  arm64: { architecture: 0xc00000b7, socket: 198 },
};

/**
 * A seccomp program that refuses Unix sockets. Neither a read-only mount nor a shared network
 * stops those, and they lead to the X server, D-Bus and the keyring.
 */
function socketFilter(calls: { architecture: number; socket: number }): Uint8Array {
  const [load, ifEqual, ifAtLeast, give] = [0x20, 0x15, 0x35, 0x06];
  const [allow, refuse] = [0x7fff0000, 0x00050000 + 13];
  const [numberField, architectureField, firstArgumentField] = [0, 4, 16];
  const [x32Calls, ioUringSetup, unixFamily] = [0x40000000, 425, 1];
  // Each is an operation, how many to skip if true, how many if false, and an operand.
  const instructions = [
    [load, 0, 0, architectureField],
    [ifEqual, 0, 7, calls.architecture],
    [load, 0, 0, numberField],
    [ifAtLeast, 5, 0, x32Calls],
    [ifEqual, 4, 0, ioUringSetup],
    [ifEqual, 0, 2, calls.socket],
    [load, 0, 0, firstArgumentField],
    [ifEqual, 1, 0, unixFamily],
    [give, 0, 0, allow],
    [give, 0, 0, refuse],
  ] as const;
  const words = instructions.flatMap(([operation, yes, no, operand]) => [
    operation | (yes << 16) | (no << 24),
    operand,
  ]);
  return new Uint8Array(Uint32Array.from(words).buffer);
}

function findWorkingBubblewrap(): string | undefined {
  const path = process.arch in SYSTEM_CALLS ? findProgram("bwrap") : undefined;
  // It may be installed where the kernel gives users no namespaces.
  const trial = [...ISOLATION, "--ro-bind", "/", "/", ...FRESH_MOUNTS, "true"];
  const works = path && spawnSync(path, trial, { stdio: "ignore", timeout: 10_000 }).status === 0;
  return works ? path : undefined;
}

function mountArguments({ path, as }: Mount): string[] {
  if (as === "hidden-folder") return ["--tmpfs", path];
  if (as === "hidden-file") return ["--ro-bind", "/dev/null", path];
  return [as === "write" ? "--bind-try" : "--ro-bind-try", path, path];
}

async function runInBubblewrap(
  bubblewrap: string,
  path: string,
  args: readonly string[],
  options: ConfinedOptions,
): Promise<RunResult> {
  const calls = SYSTEM_CALLS[process.arch];
  if (!calls) throw new TabextError("unavailable", "bubblewrap does not work here.");

  const system = [...SYSTEM_FOLDERS, "/run/systemd/resolve"];
  const settings = [
    ...ISOLATION,
    ...(options.network ? ["--share-net"] : []),
    ...system.flatMap((folder) => mountArguments({ path: folder, as: "read" })),
    ...mountArguments({ path: "/tmp", as: "hidden-folder" }),
    ...options.mounts.flatMap(mountArguments),
    ...FRESH_MOUNTS,
    "--chdir",
    options.cwd ?? "/tmp",
    // Set inside, or LD_PRELOAD would load code into bubblewrap itself.
    ...Object.entries(options.env ?? {}).flatMap(([name, value = ""]) => ["--setenv", name, value]),
  ];
  if (settings.some((setting) => setting.includes("\0"))) {
    throw new TabextError("invalid", "A variable or a path holds a NUL character.");
  }
  // Through a pipe, since all users can see a command line and variables may hold secrets.
  const extraInputs = [Buffer.from(`${settings.join("\0")}\0`), socketFilter(calls)];
  const command = ["--args", "3", "--seccomp", "4", "--", path, ...args];
  return runProgram(bubblewrap, command, { ...options, cwd: "/", env: {}, extraInputs });
}

let found: { path: string | undefined } | undefined;

export function findBubblewrap(): Confiner | undefined {
  const { path } = (found ??= { path: findWorkingBubblewrap() });
  if (path === undefined) return undefined;
  const run = runInBubblewrap.bind(undefined, path);
  return { name: "bubblewrap", systemFolders: SYSTEM_FOLDERS, run };
}

export function explainNoBubblewrap(): string {
  return findProgram("bwrap")
    ? "bubblewrap is installed, but does not run: this system may deny users their own namespaces."
    : "To confine them, run: sudo apt-get install bubblewrap";
}
