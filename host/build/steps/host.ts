import { chmod, rm } from "node:fs/promises";
import { buildPath } from "../../system/locations.ts";
import { bundleForNode } from "../bundle.ts";

export default async function buildHost(): Promise<void> {
  await rm(buildPath("host"), { recursive: true, force: true });
  await bundleForNode({
    entryPoints: ["host/cli/tabext.ts"],
    outdir: buildPath("host"),
    // A command loads only the code that it uses.
    splitting: true,
  });
  await chmod(buildPath("host", "tabext.js"), 0o755);
}
