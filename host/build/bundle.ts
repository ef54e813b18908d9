import { build, type BuildOptions } from "esbuild";
import { sourcePath } from "../system/locations.ts";

/** Libraries with native parts, which are installed beside Tabext and never bundled. */
const NATIVE_LIBRARIES = [
  "esbuild",
  "koffi",
  "isolated-vm",
  "uiohook-napi",
  "node-mac-permissions",
];

/** Bundled CommonJS libraries call `require` for Node's own modules. */
const REQUIRE_SHIM = [
  'import { createRequire as createBundleRequire } from "node:module";',
  "const require = createBundleRequire(import.meta.url);",
].join("\n");

/** Runs esbuild from the project's root, with the settings that every bundle shares. */
export async function bundle(options: BuildOptions): Promise<void> {
  await build({
    absWorkingDir: sourcePath(),
    bundle: true,
    target: "es2023",
    logLevel: "warning",
    ...options,
  });
}

/** Bundles for Node. The output must lie one folder below `.build`, for `buildPath` to work. */
export async function bundleForNode(options: BuildOptions): Promise<void> {
  await bundle({
    platform: "node",
    format: "esm",
    mainFields: ["module", "main"],
    external: NATIVE_LIBRARIES,
    banner: { js: REQUIRE_SHIM },
    ...options,
  });
}
