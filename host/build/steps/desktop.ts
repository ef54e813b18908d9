import { buildPath } from "../../os/paths.ts";
import { bundle, bundleForNode } from "../bundle.ts";

/** The programs that a desktop runs beside the host. Every system builds them all. */
export default async function buildDesktop(): Promise<void> {
  await bundleForNode({
    entryPoints: ["host/desktop/x11/clipboard/keeper.ts"],
    outfile: buildPath("desktop", "clipboard-keeper.js"),
  });
  await bundleForNode({
    entryPoints: ["host/desktop/wayland/helper/main.ts"],
    outfile: buildPath("desktop", "wayland-agent.js"),
  });
  await bundle({
    entryPoints: ["host/desktop/wayland/gnome/shell-agent.ts"],
    outfile: buildPath("desktop", "gnome-agent.js"),
    format: "iife",
    globalName: "agent",
    target: "firefox102",
  });
  await bundle({
    entryPoints: {
      shell: "host/desktop/linux/gtk/main.ts",
      "xembed-icon": "host/desktop/linux/tray/xembed-script.ts",
    },
    outdir: buildPath("ui"),
    format: "esm",
    target: "firefox102",
    external: ["gi://*", "cairo"],
  });
  await bundleForNode({
    entryPoints: ["host/desktop/macos/helper/main.ts"],
    outfile: buildPath("desktop", "macos-helper.js"),
  });
  await bundleForNode({
    entryPoints: ["host/desktop/win32/thread/main.ts"],
    outfile: buildPath("desktop", "win32-thread.js"),
  });
  await bundle({
    entryPoints: ["host/desktop/macos/cocoa/main.ts"],
    outfile: buildPath("ui", "macos-shell.js"),
    format: "iife",
    target: "safari15",
  });
}
