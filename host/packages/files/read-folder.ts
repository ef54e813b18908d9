import { lstat, readdir, readFile, realpath, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import type { PackageFiles } from "../../../signing/files.ts";
import { signedExecutables } from "../../../signing/signature.ts";
import { family } from "../../os/current-family.ts";
import { isInside } from "../../os/paths.ts";
import { refuse } from "../package-error.ts";
import { FileCollector } from "./collector.ts";
import { isLitter } from "./paths.ts";
import { withExecutables } from "./run-bits.ts";

const OWNER_RUN_BIT = 0o100;

/** Reads a folder. A link within it counts as a copy of its target. */
export async function readFolder(
  folder: string,
  leaveOut: (name: string, isFolder: boolean) => boolean = () => false,
): Promise<PackageFiles> {
  const root = await realpath(folder);
  const collector = new FileCollector();

  async function follow(location: string, path: string): Promise<string> {
    if (!(await lstat(location)).isSymbolicLink()) return location;
    const target = await realpath(location).catch(() => refuse(`The link ${path} leads nowhere.`));
    if (!isInside(target, root)) refuse(`The link ${path} leaves the package.`);
    if (isInside(location, target)) refuse(`The link ${path} leads to a folder that holds it.`);
    return target;
  }

  async function visit(location: string, prefix: string): Promise<void> {
    for (const entry of await readdir(location, { withFileTypes: true })) {
      if (isLitter(entry.name) || leaveOut(entry.name, entry.isDirectory())) continue;
      const path = posix.join(prefix, entry.name);
      const target = await follow(join(location, entry.name), path);
      const stats = await stat(target);
      collector.reserve(stats.isFile() ? stats.size : 0);
      if (stats.isDirectory()) {
        await visit(target, path);
      } else if (stats.isFile()) {
        const executable = (stats.mode & OWNER_RUN_BIT) !== 0;
        collector.add(path, { content: await readFile(target), executable });
      } else {
        refuse(`${path} is neither a file nor a folder.`);
      }
    }
  }

  await visit(root, "");
  const { files } = collector;
  return family.paths.keepsRunBits ? files : withExecutables(files, signedExecutables(files) ?? []);
}
