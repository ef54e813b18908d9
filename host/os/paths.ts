import { constants, lstatSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { family } from "./current-family.ts";

// This file lies two levels below the root both as source and inside any bundle.
const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path in the checkout. Only the build may use it: an installed Tabext has no sources. */
export function sourcePath(...parts: string[]): string {
  return join(PACKAGE_ROOT, ...parts);
}

/** A path among the built files, which an installed Tabext has too. */
export function buildPath(...parts: string[]): string {
  return join(PACKAGE_ROOT, ".build", ...parts);
}

export function userConfigFolder(): string {
  return process.env["XDG_CONFIG_HOME"] || family.paths.configFolder();
}

/** The folder that holds all of a user's state. */
export function tabextHome(): string {
  return resolve(process.env["TABEXT_HOME"] || join(userConfigFolder(), "tabext"));
}

/** As the SDK spells a path on every system: with `/` between its names, as in `C:/Users`. */
export function sdkPath(path: string): string {
  return family.paths.spell(path);
}

/**
 * Also true of the folder itself. Both are absolute and normalised, and no link is followed.
 * On Windows, `/` holds every drive.
 */
export function isInside(path: string, folder: string): boolean {
  const [inner, outer] = [family.paths.fold(path), family.paths.fold(folder)];
  if (outer === "/" || inner === outer) return true;
  return `${inner}/`.startsWith(outer.endsWith("/") ? outer : `${outer}/`);
}

/** On a disk of this computer. On Windows, a look at `//host/share` would sign in to that host. */
export function isLocalPath(path: string): boolean {
  return family.paths.isFull(path) && family.paths.shareOf(path) === undefined;
}

/** The flags with which to read a file, but no link. */
export function readingNoLink(path: string): number {
  // Without O_NONBLOCK, opening a FIFO would wait for a writer.
  if (constants.O_NOFOLLOW) return constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;
  // Windows has neither flag.
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return constants.O_RDONLY;
  throw Object.assign(new Error(`${path} is a link.`), { code: "ELOOP", path });
}

/** It names a place, and is more than a bare name. */
export function isPath(text: string): boolean {
  return text.includes("/") || text.includes(sep);
}
