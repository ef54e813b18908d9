import { buildPath } from "../../os/paths.ts";
import { bundle, bundleForNode } from "../bundle.ts";

export default async function buildSandbox(): Promise<void> {
  await Promise.all([
    bundle({
      entryPoints: ["host/sandbox/child/main.ts"],
      outfile: buildPath("sandbox", "process.cjs"),
      platform: "node",
      // Node starts sooner without its loader of ES modules.
      format: "cjs",
    }),
    bundleForNode({
      entryPoints: ["host/services/files/scan-worker.ts"],
      outfile: buildPath("sandbox", "scan-worker.js"),
    }),
    bundle({
      entryPoints: ["sdk/runtime/main.ts"],
      outfile: buildPath("sandbox", "runtime.js"),
      format: "iife",
      globalName: "tabextRuntime",
      minifyWhitespace: true,
    }),
    bundle({
      entryPoints: { web: "sdk/runtime/globals/web-module.ts", testing: "sdk/testing/module.ts" },
      outdir: buildPath("sandbox"),
      format: "cjs",
      minify: true,
    }),
  ]);
}
