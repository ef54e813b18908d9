import { buildPath } from "../../os/paths.ts";
import { bundle, bundleForNode } from "../bundle.ts";

/** Built on every system, so that one tarball serves them all. */
export default async function buildMacos(): Promise<void> {
  await bundleForNode({
    entryPoints: ["host/desktop/macos/helper/main.ts"],
    outfile: buildPath("desktop", "macos-helper.js"),
  });
  await bundle({
    entryPoints: ["host/desktop/macos/cocoa/main.ts"],
    outfile: buildPath("ui", "macos-shell.js"),
    format: "iife",
    target: "safari15",
  });
}
