import { cp } from "node:fs/promises";
import { buildPath, sourcePath } from "../../system/locations.ts";
import { bundle } from "../bundle.ts";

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
  await cp(sourcePath("host/ui/images"), outdir, { recursive: true });
  const lucide = new URL(import.meta.resolve("@iconify-json/lucide/icons.json"));
  await cp(lucide, buildPath("ui", "lucide.json"));
}
