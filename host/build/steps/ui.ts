import { readdir } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { buildPath, sourcePath } from "../../system/locations.ts";
import { bundle } from "../bundle.ts";
import { noteLibrary } from "../notices.ts";
import { copyOutput } from "../output.ts";

export default async function buildUi(): Promise<void> {
  const outdir = buildPath("ui");
  await bundle({
    entryPoints: {
      window: "host/ui/pages/window/main.tsx",
      overlay: "host/ui/pages/overlay.tsx",
      frame: "host/ui/pages/frame.ts",
    },
    outdir,
    minify: true,
    loader: { ".svg": "dataurl" },
  });
  await bundle({
    entryPoints: { shell: "host/ui/shell/gtk/main.ts" },
    outdir,
    format: "esm",
    target: "firefox102",
    external: ["gi://*", "cairo"],
  });
  for (const name of await readdir(sourcePath("host/ui/images"))) {
    await copyOutput(sourcePath("host/ui/images", name), buildPath("ui", name));
  }
  const lucide = fileURLToPath(import.meta.resolve("@iconify-json/lucide/icons.json"));
  noteLibrary(lucide, "Lucide Contributors, https://github.com/lucide-icons/lucide");
  await copyOutput(lucide, buildPath("ui", "lucide.json"));
}
