import { buildPath } from "../../os/paths.ts";
import { bundleForNode } from "../bundle.ts";
import { retireChunks } from "../output.ts";

export default async function buildHost(): Promise<void> {
  const files = await bundleForNode({
    entryPoints: ["host/cli/tabext.ts"],
    outdir: buildPath("host"),
    // A command loads only the code that it uses.
    splitting: true,
  });
  await retireChunks(buildPath("host"), files);
}
