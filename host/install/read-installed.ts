import { chmod } from "node:fs/promises";
import { join } from "node:path";
import { type PackageFiles, revisionOf } from "../../signing/files.ts";
import { signedExecutables } from "../../signing/signature.ts";
import { family } from "../os/current-family.ts";
import { readFolder } from "../packages/files/read-folder.ts";
import { executablesIn, withExecutables } from "../packages/files/run-bits.ts";
import { modeOf } from "../packages/files/write-folder.ts";
import type { Installation } from "./state.ts";

/** An earlier release noted no run bits. The revision tells which of these is right, if any. */
function likelyExecutables(files: PackageFiles): (readonly string[])[] {
  const isScript = (path: string): boolean =>
    Buffer.from(files.get(path)?.content.subarray(0, 2) ?? []).toString() === "#!";
  const all = [...files.keys()];
  return [signedExecutables(files) ?? [], all.filter(isScript), all];
}

async function restoreRunBits(
  folder: string,
  found: PackageFiles,
  right: PackageFiles,
): Promise<void> {
  for (const [path, file] of right) {
    if (file.executable === found.get(path)?.executable) continue;
    await chmod(join(folder, path), modeOf(file));
  }
}

/** Reads a package's folder, with the run bits that it has lost on a disk of Windows. */
export async function readInstalled(
  folder: string,
  installation: Installation | undefined,
): Promise<PackageFiles> {
  const found = await readFolder(folder);
  if (!installation || revisionOf(found) === installation.revision) return found;
  // A copy from such a disk has no run bit, or one on every file. Anything else is an alteration.
  const areBitsAlike = [0, found.size].includes(executablesIn(found).length);
  if (family.paths.keepsRunBits && !areBitsAlike) return found;
  const { executables, revision } = installation;
  const right = (executables ? [executables] : likelyExecutables(found))
    .map((paths) => withExecutables(found, paths))
    .find((files) => revisionOf(files) === revision);
  if (right && family.paths.keepsRunBits) await restoreRunBits(folder, found, right);
  return right ?? found;
}
