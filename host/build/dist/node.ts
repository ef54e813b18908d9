import { codeOf } from "@tabext/sdk";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "./targets.ts";

interface CondaRecord {
  sha256: string;
  extracted_package_dir: string;
}

function install({ subdir, version }: Target["node"], prefix: string): void {
  const where = ["--prefix", prefix, "--platform", subdir];
  const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${version}`];
  try {
    execFileSync("micromamba", ["create", "--yes", "--quiet", "--no-deps", ...where, ...source]);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    const message = "Node is fetched from conda-forge with micromamba, which is not installed.";
    throw new Error(message, { cause: error });
  }
}

/** Installs a target's Node, with npm, in a new folder. Gives the path of its licence. */
export function fetchNode({ node }: Target, folder: string): { licence: string } {
  install(node, folder);
  const records = join(folder, "conda-meta");
  const name = readdirSync(records).find((file) => file.startsWith("nodejs-")) ?? "";
  const record: CondaRecord = JSON.parse(readFileSync(join(records, name), "utf8"));
  if (record.sha256 !== node.sha256) {
    throw new Error(`conda-forge's Node ${node.version} for ${node.subdir} has a wrong checksum.`);
  }
  return { licence: join(record.extracted_package_dir, "info", "licenses", "LICENSE") };
}
