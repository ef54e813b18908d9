import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { installFor } from "./conda-forge.ts";
import type { Target } from "./targets.ts";

interface CondaRecord {
  sha256: string;
  extracted_package_dir: string;
}

/** Installs a target's Node, with npm, in a new folder. Gives the path of its licence. */
export function fetchNode({ node }: Target, folder: string): { licence: string } {
  installFor(node.subdir, folder, ["--no-deps", `nodejs=${node.version}`]);
  const records = join(folder, "conda-meta");
  const name = readdirSync(records).find((file) => file.startsWith("nodejs-")) ?? "";
  const record: CondaRecord = JSON.parse(readFileSync(join(records, name), "utf8"));
  if (record.sha256 !== node.sha256) {
    throw new Error(`conda-forge's Node ${node.version} for ${node.subdir} has a wrong checksum.`);
  }
  return { licence: join(record.extracted_package_dir, "info", "licenses", "LICENSE") };
}
