import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../../../.scripts/isolated-vm/npm.mjs";
import { RELEASES } from "../../os/isolated-vm-binaries.mjs";
import { sourcePath } from "../../os/paths.ts";
import { installLibraries } from "./libraries.ts";
import type { Target } from "./targets.ts";

/** Contents by their path in a download, with `/`. */
export type Files = Map<string, Uint8Array>;

const BINARIES = ".build/isolated-vm/";
/** koffi's package has its sources and its manual. */
const UNUSED = /^koffi\/(doc|lib|vendor)\/|^koffi\/src\/.*\.(cc|hh|inc|S|asm|def)$/;

function suitsTarget(path: string, { os, cpu, node }: Target): boolean {
  const major = Number.parseInt(node.version);
  const abi = RELEASES.map(({ abiByNode }) => abiByNode[major]).find(Boolean);
  return !path.startsWith(BINARIES) || path.includes(`-${os}-${cpu}.abi${abi}.`);
}

function publishedPaths(): string[] {
  const listing = npm(sourcePath(), ["pack", "--dry-run", "--json", "--ignore-scripts"]);
  const [packed] = Object.values<{ files: { path: string }[] }>(JSON.parse(listing));
  return packed?.files.map(({ path }) => path) ?? [];
}

/** What npm would install on a target: Tabext's own files, and the libraries with native parts. */
export function appFiles(target: Target, workFolder: string): Files {
  const files: Files = new Map();
  for (const path of publishedPaths()) {
    if (suitsTarget(path, target)) files.set(path, readFileSync(sourcePath(path)));
  }
  const libraries = installLibraries(target, workFolder, { withTools: false });
  for (const path of readdirSync(libraries, { recursive: true, encoding: "utf8" })) {
    const source = join(libraries, path);
    const isUsed = statSync(source).isFile() && !UNUSED.test(path);
    if (isUsed) files.set(`node_modules/${path}`, readFileSync(source));
  }
  return files;
}
