import { build, type BuildOptions } from "esbuild";
import { sourcePath } from "../os/paths.ts";
import { noteBundled } from "./notices.ts";
import { writeOutput } from "./output.ts";

/** Libraries with native parts, which are installed beside Tabext and never bundled. */
const NATIVE_LIBRARIES = ["esbuild", "koffi", "node-mac-permissions"];

const CHUNK_NAME = /-[A-Z0-9]{8}\.js$/;

/** Bundled CommonJS libraries call `require` for Node's own modules. */
const REQUIRE_SHIM = [
  'import { createRequire as createBundleRequire } from "node:module";',
  "const require = createBundleRequire(import.meta.url);",
].join("\n");

/** Runs esbuild with the settings that every bundle shares, and gives the paths that it wrote. */
export async function bundle(options: BuildOptions): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: sourcePath(),
    bundle: true,
    target: "es2023",
    logLevel: "warning",
    ...options,
    metafile: true,
    write: false,
  });
  noteBundled(metafile);

  // A chunk is there before the file that imports it.
  const chunks = outputFiles.filter(({ path }) => CHUNK_NAME.test(path));
  const entries = outputFiles.filter(({ path }) => !CHUNK_NAME.test(path));
  for (const files of [chunks, entries]) {
    await Promise.all(files.map(({ path, contents }) => writeOutput(path, contents)));
  }
  return outputFiles.map(({ path }) => path);
}

/** Bundles for Node. The output must lie one folder below `.build`, for `buildPath` to work. */
export function bundleForNode(options: BuildOptions): Promise<string[]> {
  return bundle({
    platform: "node",
    format: "esm",
    mainFields: ["module", "main"],
    external: NATIVE_LIBRARIES,
    banner: { js: REQUIRE_SHIM },
    ...options,
  });
}
