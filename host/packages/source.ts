import { codeOf, decodeText, messageOf, type Problem } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readFile, realpath, stat } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import type { PackageFiles } from "../../signing/files.ts";
import { isPrivateKey } from "../../signing/keys.ts";
import { SIGNATURE_FILE } from "../../signing/signature.ts";
import { encodingProblems } from "./encoding.ts";
import { refuseSize } from "./files/collector.ts";
import { readFolder } from "./files/read-folder.ts";
import { inMegabytes, PACKAGE_LIMITS } from "./limits.ts";
import type { PackageHints } from "./manifest/read-manifest.ts";
import { inFile, mapProblems, refuse, withLikelyCauses } from "./package-error.ts";
import { findMarker, type PackageFormat } from "./snippet/marker.ts";
import { tidyFile, tidySelection } from "./snippet/tidy.ts";

/** A package's files, read from wherever the user has them. */
export interface PackageSource extends PackageHints {
  kind: "folder" | "zip" | "snippet";
  /** What messages call it: the path as it was given. */
  label: string;
  /** Where a folder really is. */
  folder?: string | undefined;
  files: PackageFiles;
  problems?: readonly Problem[] | undefined;
}

const FORMATS: Record<string, PackageFormat> = {
  ".tabext": "tabext",
  ".popclipext": "popclip",
  ".popclipextz": "popclip",
};

function formatByName(name: string): PackageFormat | undefined {
  return FORMATS[extname(name).toLowerCase()];
}

export function hasPackageName(path: string): boolean {
  return /\.(tabext|popclipextz?|popcliptxt)\/*$/i.test(path);
}

function hintsOf(files: PackageFiles, path: string, wrapper?: string): PackageHints {
  const name = basename(resolve(path));
  const named = formatByName(name) ?? formatByName(wrapper ?? "");
  return {
    // Renaming a signed package must not change how its scripts are confined.
    format: files.has(SIGNATURE_FILE) ? "tabext" : named,
    folderName: (wrapper ?? name).replace(/\.(popclipextz?|zip)$/i, "") || undefined,
  };
}

/** What an author keeps beside a package: tools' files, and the archives made of it. */
function isWorkFile(name: string, isFolder: boolean): boolean {
  return name.startsWith(".") || name === "node_modules" || (!isFolder && name.endsWith(".tabext"));
}

async function readSourceFolder(path: string): Promise<PackageSource> {
  const source = { kind: "folder", label: path, folder: await realpath(path) } as const;
  const isSigned = existsSync(join(path, SIGNATURE_FILE));
  if (isSigned || formatByName(resolve(path)) === "popclip") {
    const files = await readFolder(path, (name) => !isSigned && name === ".git");
    return { ...source, ...hintsOf(files, path), files };
  }
  const files = new Map(await readFolder(path, isWorkFile));
  const problems: Problem[] = [];
  for (const [file, { content }] of files) {
    if (!isPrivateKey(decodeText(content.subarray(0, 128)))) continue;
    files.delete(file);
    files.delete(`${file}.pub`);
    const message = "This private key is left out of the package. Keep it somewhere else.";
    problems.push({ severity: "warning", file, message });
  }
  return { ...source, ...hintsOf(files, path), files, problems };
}

export function checkSnippetSize(length: number): void {
  if (length <= PACKAGE_LIMITS.configBytes) return;
  refuse(`The snippet passes the limit of ${inMegabytes(PACKAGE_LIMITS.configBytes)}.`);
}

async function snippetSource(
  text: string,
  label: string,
  problems: readonly Problem[],
): Promise<PackageSource> {
  const { snippetFiles } = await import("./snippet/header.ts");
  const suffix = extname(label).toLowerCase();
  const files = await withLikelyCauses(problems, async () => snippetFiles(text, suffix));
  return { kind: "snippet", label, files, problems };
}

async function readSourceFile(path: string, size: number): Promise<PackageSource> {
  if (size > PACKAGE_LIMITS.bytes) refuseSize();
  const bytes = await readFile(path);
  if (bytes.length === 0) refuse("The file is empty.");
  if (bytes.toString("latin1", 0, 2) === "PK") {
    const { files, wrapper } = await (await import("./files/read-zip.ts")).readZip(bytes);
    return { kind: "zip", label: path, files, ...hintsOf(files, path, wrapper) };
  }
  checkSnippetSize(bytes.length);
  const text = tidyFile(decodeText(bytes));
  if (formatByName(path) && !findMarker(text)) {
    refuse("This is neither a zip archive nor a snippet headed #tabext or #popclip.");
  }
  return snippetSource(text, path, encodingProblems(bytes));
}

async function readPath(path: string): Promise<PackageSource> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) return await readSourceFolder(path);
    if (!stats.isFile()) refuse("This is neither a file nor a folder.");
    return await readSourceFile(path, stats.size);
  } catch (error) {
    if (codeOf(error) === "ENOENT") refuse("There is no such file or folder.");
    if (codeOf(error)?.startsWith("E")) refuse(`It cannot be read: ${messageOf(error)}`);
    throw error;
  }
}

/** Reads a folder, a zip archive or a snippet file. */
export function readSource(path: string): Promise<PackageSource> {
  return inFile(path, () => readPath(path));
}

/** Reads a snippet that was selected or piped in. */
export function readSnippetSource(text: string | Uint8Array): Promise<PackageSource> {
  const label = "snippet";
  return inFile(label, () => {
    checkSnippetSize(text.length);
    if (typeof text === "string") return snippetSource(tidySelection(text), label, []);
    return snippetSource(tidySelection(decodeText(text)), label, encodingProblems(text));
  });
}

/** Turns a path inside the package into one that the user can find. */
export function placeProblem(
  source: Pick<PackageSource, "kind" | "label">,
  problem: Problem,
): Problem {
  const inner = source.kind === "snippet" ? undefined : problem.file;
  return { ...problem, file: inner === undefined ? source.label : join(source.label, inner) };
}

/** Runs `work`, and places the problems that it throws. */
export function inSource<Result>(
  source: PackageSource,
  work: () => Promise<Result>,
): Promise<Result> {
  return mapProblems(work, (problem) => placeProblem(source, problem));
}
