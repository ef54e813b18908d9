import { TabextError } from "@tabext/sdk";
import { basename } from "node:path";
import { findProgram } from "../../os/programs.ts";
import type { Manifest } from "../../packages/package.ts";
import { locateInterpreter } from "../../packages/runs-here.ts";

export function findInterpreter(
  named: string,
  format: Manifest["format"],
  searchPath: string,
): string {
  const name = basename(named).toLowerCase();
  // A Mac's sh is bash, and PopClip's scripts count on that.
  const bash = name === "sh" && format === "popclip" ? findProgram("bash", searchPath) : undefined;
  const path = bash ?? locateInterpreter(named, searchPath);
  if (path) return path;
  throw new TabextError("unavailable", `The script needs ${name}, which is not installed.`);
}
