import { posix } from "node:path";
import { type PackageFiles, sha256 } from "../../../signing/files.ts";
import { family } from "../../os/current-family.ts";
import { PACKAGE_LIMITS } from "../limits.ts";
import { refuse } from "../package-error.ts";

const LITTER = /^(__MACOSX|\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|Icon\r)$/is;

/** What Finder and Explorer leave in folders. It is never read, signed or installed. */
export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** Two paths that fold alike are one file on a Mac. */
export function foldPath(path: string): string {
  return path.normalize("NFC").toUpperCase().toLowerCase();
}

export function leavesPackage(path: string): boolean {
  return /^(\/|[a-z]:\/)/i.test(path) || path.split("/").includes("..");
}

/** Gives a path in the form that a package holds it, or refuses it. */
export function cleanPath(written: string): string {
  const shown = JSON.stringify(written.slice(0, 200));
  if (leavesPackage(written)) refuse(`The path ${shown} leaves the package.`);
  if (/[\p{Cc}\\]/u.test(written)) {
    refuse(`The path ${shown} has a control character or a backslash.`);
  }
  const names = written.normalize("NFC").split("/");
  const path = names.filter((name) => name !== "" && name !== ".").join("/");
  const { pathBytes, nameBytes } = PACKAGE_LIMITS;
  const hasLongName = names.some((name) => Buffer.byteLength(name) > nameBytes);
  if (hasLongName || Buffer.byteLength(path) > pathBytes) {
    refuse(`The path ${shown} passes the limit of ${pathBytes} bytes, or ${nameBytes} a name.`);
  }
  return path;
}

const SHOWN_NAMES = 20;

/** Windows would write a device, a stream or another file in the place of such a one. */
export function refuseUnholdableNames(files: PackageFiles): void {
  const unfit = [...files.keys()].filter((path) => !path.split("/").every(family.paths.holdsName));
  if (unfit.length === 0) return;
  const shown = unfit.slice(0, SHOWN_NAMES).map((path) => JSON.stringify(path));
  const more = unfit.length > SHOWN_NAMES ? `, and ${unfit.length - SHOWN_NAMES} more` : "";
  const rule = `A name cannot have < > : " | ? *, end in a dot or a space, or be a device's, as AUX is`;
  refuse(`Windows cannot hold these of its files: ${shown.join(", ")}${more}. ${rule}.`);
}

const foldedPaths = new WeakMap<PackageFiles, Map<string, string>>();

function foldedPathsOf(files: PackageFiles): Map<string, string> {
  const known =
    foldedPaths.get(files) ?? new Map(Array.from(files.keys(), (path) => [foldPath(path), path]));
  foldedPaths.set(files, known);
  return known;
}

/**
 * Finds the file that a config or a script refers to, in any letter case, as a Mac would.
 * Gives `undefined` when there is none, or when the reference leaves the package.
 */
export function findFile(
  files: PackageFiles,
  reference: string,
  fromFolder = ".",
): string | undefined {
  if (posix.isAbsolute(reference)) return undefined;
  const path = posix.join(fromFolder, reference).normalize("NFC");
  if (files.has(path)) return path;
  return foldedPathsOf(files).get(foldPath(path));
}

const SAFE_NAME = /^[a-z0-9][a-z0-9._-]{0,99}$/;

/** An identifier may be any text, and two may differ only in case, which a Mac's disk ignores. */
export function safeName(identifier: string): string {
  if (SAFE_NAME.test(identifier)) return identifier;
  const words = identifier.toLowerCase().match(/[a-z0-9]+/g) ?? ["package"];
  return `${words.join("-").slice(0, 60)}~${sha256(identifier).slice(0, 16)}`;
}
