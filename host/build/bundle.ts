import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { resolve } from "node:path";
import { sourcePath } from "../os/paths.ts";
import { noteBundled } from "./notices.ts";
import { writeOutput } from "./output.ts";

/** Libraries with native parts, which are installed beside Tabext and never bundled. */
const NATIVE_LIBRARIES = ["@napi-rs/canvas", "esbuild", "koffi", "node-mac-permissions"];

const CHUNK_NAME = /-[A-Z0-9]{8}\.js$/;

/** Bundled CommonJS libraries call `require` for Node's own modules. */
const REQUIRE_SHIM = [
  'import { createRequire as createBundleRequire } from "node:module";',
  "const require = createBundleRequire(import.meta.url);",
].join("\n");

/** The X library loads these only when asked to: its own server, key names, OpenGL and video. */
const UNUSED_IN_X11 =
  /node_modules[\\/]x11[\\/]lib[\\/](xserver[\\/]|keysyms\.js|ext[\\/](glx|xv))/;

const WITHOUT_UNUSED_PARTS: Plugin = {
  name: "without-unused-parts",
  setup(plugin) {
    const contents = 'throw new Error("The build leaves this part of the X library out.");';
    plugin.onLoad({ filter: UNUSED_IN_X11 }, () => ({ contents, loader: "js" }));
  },
};

/** For each file that is written, comments that name the host's sources in it. Minifying drops them. */
function sourceLists({ outputs }: Metafile): Map<string, string> {
  const lists = new Map<string, string>();
  for (const [path, { inputs }] of Object.entries(outputs)) {
    const own = Object.keys(inputs).filter((input) => input.startsWith("host/"));
    lists.set(resolve(sourcePath(), path), own.map((input) => `// ${input}\n`).join(""));
  }
  return lists;
}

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

  const lists = options.platform === "node" ? sourceLists(metafile) : undefined;

  // A chunk is there before the file that imports it.
  const chunks = outputFiles.filter(({ path }) => CHUNK_NAME.test(path));
  const entries = outputFiles.filter(({ path }) => !CHUNK_NAME.test(path));
  for (const files of [chunks, entries]) {
    await Promise.all(
      files.map(({ path, contents }) => {
        const list = Buffer.from(lists?.get(path) ?? "");
        return writeOutput(path, Buffer.concat([contents, list]));
      }),
    );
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
    plugins: [WITHOUT_UNUSED_PARTS],
    // V8 keeps a program's source for as long as it runs. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    ...options,
  });
}
