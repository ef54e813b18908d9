import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../../../.scripts/isolated-vm/npm.mjs";
import { sourcePath } from "../../os/paths.ts";
import type { Target } from "./targets.ts";

/** Installs the locked libraries, with a target's native parts, and gives their `node_modules`. */
export function installLibraries(
  { os, cpu }: Target,
  folder: string,
  { withTools }: { withTools: boolean },
): string {
  mkdirSync(folder, { recursive: true });
  for (const file of ["package.json", "package-lock.json"]) {
    copyFileSync(sourcePath(file), join(folder, file));
  }
  const kinds = ["--include=optional", withTools ? "--include=dev" : "--omit=dev"];
  const quiet = ["--ignore-scripts", "--no-bin-links", "--no-audit", "--prefer-offline"];
  npm(folder, ["ci", `--os=${os}`, `--cpu=${cpu}`, ...kinds, ...quiet]);
  return join(folder, "node_modules");
}
