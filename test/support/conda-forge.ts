import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

/** For `describe.skipIf`. */
export const lacksMicromamba = () => spawnSync("micromamba", ["--version"]).status !== 0;

/** Installs a package such as `nodejs=22` below `folder`, and gives the path of its `program`. */
export async function fromCondaForge(folder, spec, program) {
  const prefix = join(folder, "conda");
  const create = ["create", "--yes", "--quiet", "--prefix", prefix];
  const source = ["--override-channels", "--channel", "conda-forge", spec];
  await promisify(execFile)("micromamba", [...create, ...source], { cwd: folder });
  return join(prefix, "bin", program);
}
