import type { Problem } from "@tabext/sdk";
import { lstatSync, readdirSync } from "node:fs";
import { revisionOf, sha256 } from "../../signing/files.ts";
import type { Verification } from "../../signing/signature.ts";
import { userLanguage } from "../packages/manifest/languages.ts";
import type { PackageHints } from "../packages/manifest/read-manifest.ts";
import { builtManifest } from "../packages/official.ts";
import { problemsOf } from "../packages/package-error.ts";
import type { Manifest } from "../packages/package.ts";
import { CacheFile } from "./cache-file.ts";
import type { Installation } from "./state.ts";

/** What a folder was found to hold. */
export interface Scan {
  stamp: string;
  /** Empty when the folder cannot be read as a package's files. */
  revision: string;
  verification: Verification;
  /** Missing when it does not load. */
  manifest?: Manifest | undefined;
  problems: readonly Problem[];
}

export interface ScanTarget extends PackageHints {
  folder: string;
  official: boolean;
  /** Missing for an official extension. */
  installation?: Installation | undefined;
}

/** Synchronous, since a few hundred calls through the thread pool would take ten times as long. */
function describeTree(path: string): string {
  const stats = lstatSync(path);
  const own = `${stats.ino} ${stats.mode} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}\n`;
  if (!stats.isDirectory()) return own;
  return (
    own + readdirSync(path).reduce((all, name) => all + name + describeTree(`${path}/${name}`), "")
  );
}

/** Changes whenever a file does, without reading any: nobody can set a file's change time. */
export function stampOf(path: string): string {
  try {
    return sha256(describeTree(path));
  } catch {
    return "";
  }
}

async function scanAnew(target: ScanTarget, stamp: string): Promise<Scan> {
  const scan: Scan = { stamp, revision: "", verification: { state: "unsigned" }, problems: [] };
  try {
    const { readInstalled } = await import("./read-installed.ts");
    const files = await readInstalled(target.folder, target.installation);
    scan.revision = revisionOf(files);
    scan.verification = (await import("../../signing/signature.ts")).verifyFiles(files);
    if (scan.verification.state === "invalid") return scan;
    const manifest = target.official
      ? await builtManifest(target.folder, scan.revision)
      : undefined;
    if (manifest) return { ...scan, manifest };
    const { readManifest } = await import("../packages/manifest/read-manifest.ts");
    return { ...scan, ...(await readManifest(files, target)) };
  } catch (error) {
    // A failure to read may pass, so it gets no stamp and is tried again next time.
    return { ...scan, stamp: scan.revision && stamp, problems: problemsOf(error) };
  }
}

/** Reads only the folders that changed since the last run, so that a start parses no config. */
export async function scanFolders(
  targets: readonly ScanTarget[],
  cachePath: string,
): Promise<{ target: ScanTarget; scan: Scan }[]> {
  const cache = new CacheFile<[string, Scan][]>(cachePath, userLanguage());
  const known = new Map(await cache.read());
  const results: { target: ScanTarget; scan: Scan }[] = [];
  let changed = known.size !== targets.length;
  for (const target of targets) {
    const stamp = stampOf(target.folder);
    const cached = known.get(target.folder);
    const scan = stamp !== "" && cached?.stamp === stamp ? cached : await scanAnew(target, stamp);
    changed ||= scan !== cached;
    results.push({ target, scan });
  }
  if (changed) await cache.write(results.map(({ target, scan }) => [target.folder, scan]));
  return results;
}
