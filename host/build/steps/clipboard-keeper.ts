import { buildPath } from "../../os/paths.ts";
import { bundleForNode } from "../bundle.ts";

export default async function buildClipboardKeeper(): Promise<void> {
  await bundleForNode({
    entryPoints: ["host/desktop/x11/clipboard/keeper.ts"],
    outfile: buildPath("desktop", "clipboard-keeper.js"),
  });
}
