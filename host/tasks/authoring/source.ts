import { TabextError } from "@tabext/sdk";
import { loadPackage } from "../../packages/load.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Package } from "../../packages/package.ts";

/** Loads and compiles what an author is writing, and tells of its problems. */
export async function loadSource(folder: string, warn: (text: string) => void): Promise<Package> {
  const loaded = await loadPackage(folder);
  const { manifest, problems, signature } = loaded;
  for (const problem of problems) warn(`${problem.severity}: ${describeProblem(problem)}`);
  if (signature === "invalid") {
    throw new TabextError("invalid", `${folder} was changed after it was signed.`);
  }
  if (manifest.main !== undefined) await loaded.compileMain();
  for (const view of manifest.views) await loaded.compileView(view);
  return loaded;
}
