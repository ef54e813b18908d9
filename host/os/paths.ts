import { constants } from "node:fs";
import { homedir } from "node:os";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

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
  return process.env["XDG_CONFIG_HOME"] || join(homedir(), ".config");
}

/** The folder that holds all of a user's state. */
export function tabextHome(): string {
  return resolve(process.env["TABEXT_HOME"] || join(userConfigFolder(), "tabext"));
}

/** Also true of the folder itself. Both are absolute and normalised, and no link is followed. */
export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Without O_NONBLOCK, opening a FIFO would wait for a writer. */
export const READ_NO_LINK = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;

/** It names a place, and is more than a bare name. */
export function isPath(text: string): boolean {
  return text.includes("/") || text.includes(sep);
}
