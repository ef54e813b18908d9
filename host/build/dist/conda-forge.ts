import { codeOf } from "@tabext/sdk";
import { execFileSync } from "node:child_process";

/** Installs another system's packages in a new folder. `subdir` is that system, such as `win-64`. */
export function installFor(subdir: string, prefix: string, wanted: readonly string[]): void {
  const where = ["--prefix", prefix, "--platform", subdir];
  const source = ["--override-channels", "--channel", "conda-forge"];
  try {
    execFileSync("micromamba", ["create", "--yes", "--quiet", ...where, ...source, ...wanted]);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    const message =
      "Programs are fetched from conda-forge with micromamba, which is not installed.";
    throw new Error(message, { cause: error });
  }
}
