import { rm } from "node:fs/promises";
import { VIEW_MODULES, viewModuleFile } from "../../packages/compile/view.ts";
import { buildPath } from "../../system/locations.ts";
import { bundle } from "../bundle.ts";

/** What the view of an installed package may import, since Tabext ships no sources or libraries. */
export default async function buildViewModules(): Promise<void> {
  await rm(buildPath("view-modules"), { recursive: true, force: true });
  await bundle({
    entryPoints: VIEW_MODULES.map((name) => ({ in: name, out: viewModuleFile(name) })),
    outdir: buildPath("view-modules"),
    format: "esm",
    // The hooks must find the same preact as the view.
    splitting: true,
  });
}
