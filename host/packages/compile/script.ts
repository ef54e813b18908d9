import type { CompiledScript, PackageFiles } from "../package.ts";
import { BUNDLED_MODULES } from "./bundled-modules.ts";
import { buildConfined, NAMESPACE, outputText } from "./confined-build.ts";

/** Gives CommonJS for an isolate. The map's sources are paths in the package, such as `main.ts`. */
export async function compileScript(
  files: PackageFiles,
  entry: string,
  options: { external?: readonly string[] } = {},
): Promise<CompiledScript> {
  const names = ["@tabext/sdk", ...(options.external ?? []), ...BUNDLED_MODULES];
  const outputs = await buildConfined(
    files,
    entry,
    { names, resolve: (path) => ({ path, external: true }) },
    {
      format: "cjs",
      platform: "neutral",
      // An isolate has `require`, and no `import()`.
      supported: { "dynamic-import": false },
      sourcemap: "external",
      sourcesContent: false,
    },
  );
  const map: { sources: string[] } = JSON.parse(outputText(outputs, ".js.map"));
  const sources = map.sources.map((source) => source.replace(`${NAMESPACE}:`, ""));
  return { code: outputText(outputs, ".js"), sourceMap: JSON.stringify({ ...map, sources }) };
}
