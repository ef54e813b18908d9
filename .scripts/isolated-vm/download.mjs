// isolated-vm is no dependency of the package. As one, npm would install it only for the Node of
// that day, and would try to compile each release that has no binary for that Node.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { INSTALLED } from "../../host/os/isolated-vm-binaries.mjs";
import { npm } from "./npm.mjs";

/** @import { Release } from "../../host/os/isolated-vm-binaries.mjs" */

/**
 * @param {Release} release
 * @param {string} folder
 * @returns {string} The folder of the release's files.
 */
export function download({ version, integrity }, folder) {
  const name = `isolated-vm@${version}`;
  const flags = ["--json", "--prefer-offline", "--pack-destination", folder];
  const [packed] = Object.values(JSON.parse(npm(folder, ["pack", name, ...flags])));
  if (packed.integrity !== integrity)
    throw new Error(`The download of ${name} has a wrong checksum.`);
  execFileSync("tar", ["-xzf", packed.filename], { cwd: folder });
  return join(folder, "package");
}

/**
 * Downloads a release unless that was done before.
 * @param {Release} release
 * @returns {string} The folder of its files.
 */
export function unpack(release) {
  const folder = join(INSTALLED, release.version);
  if (existsSync(folder)) return folder;
  mkdirSync(INSTALLED, { recursive: true });
  const work = mkdtempSync(`${folder}.`);
  try {
    renameSync(download(release, work), folder);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}

/**
 * @param {string} folder A release's files.
 * @returns {Map<string, string>} The path of each of its binaries, by target.
 */
export function binariesIn(folder) {
  const root = join(folder, "prebuilds");
  const binaries = new Map();
  for (const system of existsSync(root) ? readdirSync(root) : []) {
    for (const file of readdirSync(join(root, system))) {
      const target = file.replace("isolated-vm", system).replace(/\.node$/, "");
      binaries.set(target, join(root, system, file));
    }
  }
  return binaries;
}
