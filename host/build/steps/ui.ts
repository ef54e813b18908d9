import { readdir } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { buildPath, sourcePath } from "../../os/paths.ts";
import { VIEW_MODULES, viewModuleFile } from "../../packages/compile/view.ts";
import { bundle, bundleForNode } from "../bundle.ts";
import { noteLibrary } from "../notices.ts";
import { copyOutput, retireChunks } from "../output.ts";

export default async function buildUi(): Promise<void> {
  const outdir = buildPath("ui");
  await bundle({
    entryPoints: {
      window: "host/window/pages/window/main.tsx",
      overlay: "host/window/pages/overlay.tsx",
      frame: "host/window/pages/frame.ts",
    },
    outdir,
    minify: true,
    loader: { ".svg": "dataurl" },
  });
  await bundleForNode({ entryPoints: ["host/panels/paint/decode-images.ts"], outdir });
  await buildViewModules();
  for (const name of await readdir(sourcePath("host/window/images"))) {
    await copyOutput(sourcePath("host/window/images", name), buildPath("ui", name));
  }
  const lucide = fileURLToPath(import.meta.resolve("@iconify-json/lucide/icons.json"));
  noteLibrary(lucide, "Lucide Contributors, https://github.com/lucide-icons/lucide");
  await copyOutput(lucide, buildPath("ui", "lucide.json"));
}

/** What the view of an installed package may import, since Tabext ships no sources or libraries. */
async function buildViewModules(): Promise<void> {
  const files = await bundle({
    entryPoints: VIEW_MODULES.map((name) => ({ in: name, out: viewModuleFile(name) })),
    outdir: buildPath("view-modules"),
    format: "esm",
    // The hooks must find the same preact as the view.
    splitting: true,
  });
  await retireChunks(buildPath("view-modules"), files);
}
