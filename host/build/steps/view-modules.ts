import { buildPath } from "../../os/paths.ts";
import { VIEW_MODULES, viewModuleFile } from "../../packages/compile/view.ts";
import { bundle } from "../bundle.ts";
import { retireChunks } from "../output.ts";

/** What the view of an installed package may import, since Tabext ships no sources or libraries. */
export default async function buildViewModules(): Promise<void> {
  const files = await bundle({
    entryPoints: VIEW_MODULES.map((name) => ({ in: name, out: viewModuleFile(name) })),
    outdir: buildPath("view-modules"),
    format: "esm",
    // The hooks must find the same preact as the view.
    splitting: true,
  });
  await retireChunks(buildPath("view-modules"), files);
}
