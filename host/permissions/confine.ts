import type { RunResult } from "@tabext/sdk";
import { mkdir, readdir, realpath } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { family } from "../os/current-family.ts";
import { os } from "../os/current.ts";
import { unlessMissing } from "../os/file-errors.ts";
import type { Mount } from "../os/os.ts";
import { isInside } from "../os/paths.ts";
import { type ProgramOptions, runProgram } from "../os/programs.ts";
import { FileAccess } from "./files/access.ts";
import { ancestorsOf, type PathContext } from "./files/paths.ts";
import { isState } from "./files/state.ts";
import { targetsOf } from "./permission.ts";
import type { PermissionHolder } from "./require.ts";

function environmentOf(extension: PermissionHolder): NodeJS.ProcessEnv {
  const named = targetsOf(extension.permissions(), "env");
  const isGiven = (name: string): boolean =>
    family.programs.plainVariables.test(name) || named.includes(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => isGiven(name)));
}

/** Mounts that give what the files service would, and no more. */
async function mountsOf(access: FileAccess): Promise<Mount[]> {
  const { state, granted, code } = access.places;
  const mount = (path: string): Mount[] => {
    if (isState(path, state)) return [];
    const covering = granted.filter((grant) => isInside(path, grant.root));
    const isWritable = !isInside(path, code) && covering.some((grant) => grant.access === "write");
    return covering.length > 0 ? [{ path, as: isWritable ? "write" : "read" }] : [];
  };
  const entries = (await unlessMissing(readdir(state.home, { withFileTypes: true }))) ?? [];
  const inHome = entries.filter((entry) => !entry.isSymbolicLink());
  // Another of its programs could swap a folder inside a writable one for a link, as it is mounted.
  const isSwappable = (path: string): boolean =>
    granted.some(({ root, access: as }) => as === "write" && path !== root && isInside(path, root));
  const paths = [
    ...granted.map((grant) => grant.root).filter((root) => !isSwappable(root)),
    // A mount point cannot be renamed, so a program cannot swap Tabext's folders for its own.
    ...[state.home, code].flatMap(ancestorsOf),
    code,
    ...inHome.map((entry) => join(state.home, entry.name)),
  ].sort();
  const exposedFiles = state.filesElsewhere.filter((path) =>
    granted.some((grant) => isInside(path, grant.root)),
  );
  return [
    ...paths.filter((path) => !isInside(path, state.home)).flatMap(mount),
    ...(entries.length > 0 ? [{ path: state.home, as: "hidden-folder" as const }] : []),
    ...paths.filter((path) => isInside(dirname(path), state.home)).flatMap(mount),
    ...exposedFiles.map((path) => ({ path, as: "hidden-file" as const })),
    ...access.own.map(({ root, access: as }) => ({ path: root, as })),
  ];
}

export type ConfinedRunOptions = ProgramOptions & { extraMounts?: readonly Mount[] };

/**
 * Runs a program with only the extension's own files and variables. Hosts cannot be told apart,
 * so only `network:*` gives it the network. Without a confiner, only the variables are held back.
 */
export async function runConfined(
  extension: PermissionHolder,
  context: PathContext,
  path: string,
  args: readonly string[],
  options: ConfinedRunOptions = {},
): Promise<RunResult> {
  const access = await FileAccess.of(extension, context);
  const cwd = options.cwd === undefined ? undefined : await access.require(options.cwd, "read");
  const env = { ...environmentOf(extension), ...options.env };
  await mkdir(access.places.dataRoot, { recursive: true, mode: 0o700 });
  const confiner = os.findConfiner();
  if (!confiner) return runProgram(path, args, { ...options, env, cwd: cwd ?? tmpdir() });

  // A link in a system folder keeps its name, which may decide what the program does.
  const isSystem = confiner.systemFolders.some((folder) => isInside(path, folder));
  const target = await realpath(path);
  return confiner.run(isSystem ? path : target, args, {
    name: basename(path),
    ...options,
    cwd,
    env,
    mounts: [
      { path: target, as: "read" },
      ...(await mountsOf(access)),
      ...(options.extraMounts ?? []),
    ],
    network: targetsOf(extension.permissions(), "network").includes("*"),
  });
}
