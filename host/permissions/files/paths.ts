import { TabextError } from "@tabext/sdk";
import { realpath } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, parse, resolve } from "node:path";
import { family } from "../../os/current-family.ts";
import { sdkPath, userConfigFolder } from "../../os/paths.ts";
import type { PermissionHolder } from "../require.ts";

/** What decides where an extension's paths lead. */
export interface PathContext {
  /** TABEXT_HOME. */
  home: string;
  projectRoot(): string | undefined;
}

export function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [...ancestorsOf(parent), parent];
}

/** Splits `$DATA/a/b` into `$DATA` and `/a/b`. An absolute path has an empty base. */
export function splitBase(path: string): [base: string, rest: string] {
  const slash = sdkPath(path).indexOf("/");
  return slash < 0 ? [path, ""] : [path.slice(0, slash), path.slice(slash)];
}

function folderOf(
  base: string,
  extension: PermissionHolder,
  context: PathContext,
): string | undefined {
  switch (base) {
    case "~":
      return homedir();
    case "$PROJECT":
      return context.projectRoot();
    case "$TABEXT_HOME":
      return context.home;
    case "$XDG_CONFIG_HOME":
      return userConfigFolder();
    case "$PACKAGE":
      return extension.package.folder;
    case "$DATA":
      // Beside it lie the extension's options, secrets and record of use, which are the host's.
      return join(extension.dataFolder, "files");
    default:
      return undefined;
  }
}

/** On Windows some names are devices or streams, and others stand for a shorter name. */
function requireNames(path: string, part: string): void {
  const names = sdkPath(part).split("/");
  const bad = names.find((name) => !/^\.{0,2}$/.test(name) && !family.paths.holdsName(name));
  if (bad === undefined) return;
  throw new TabextError(
    "invalid",
    `The path "${path}" has a name that Windows cannot hold: ${bad}`,
  );
}

function resolveAbsolute(path: string): string {
  if (!family.paths.isFull(path)) {
    // As one from Linux does, which would else land on whichever drive is the current one.
    const rule = "On Windows a path must start with a drive, as in C:/, or with //server/share";
    throw new TabextError("denied", `No permission reaches "${path}". ${rule}.`);
  }
  requireNames(path, path.slice(parse(path).root.length));
  return resolve(path);
}

/** The absolute form of a path as an extension writes it. Links are not followed. */
export function expandPath(
  path: string,
  extension: PermissionHolder,
  context: PathContext,
): string {
  if (isAbsolute(path)) return resolveAbsolute(path);
  const [base, rest] = splitBase(path);
  requireNames(path, rest);
  const folder = folderOf(base, extension, context);
  if (folder !== undefined) return resolve(folder + rest);
  if (base === "$PROJECT") throw new TabextError("not-found", "There is no current project.");
  const bases = "/, ~, $DATA, $PACKAGE, $PROJECT, $TABEXT_HOME or $XDG_CONFIG_HOME";
  throw new TabextError("invalid", `The path "${path}" must start with ${bases}.`);
}

/** Follows links as far as the path exists. */
export async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    // Whatever the cause: a denial must not tell whether a file exists.
    return path === dirname(path) ? path : followLinksToFolder(path);
  }
}

/** Follows every link but the last, for work on the entry itself. */
export async function followLinksToFolder(path: string): Promise<string> {
  return family.paths.withLongName(join(await followLinks(dirname(path)), basename(path)));
}
