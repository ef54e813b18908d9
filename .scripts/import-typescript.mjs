import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./run.mjs";

/** @type {Set<string>} */
const compiledFiles = new Set();
process.once("exit", () => compiledFiles.forEach((file) => rmSync(file, { force: true })));

/**
 * Imports the project's TypeScript, which Node 20 cannot do itself. Its libraries stay outside.
 * @param {string} name Names the compiled file in a stack trace.
 * @param {import("esbuild").BuildOptions} input
 */
export async function importTypeScript(name, input) {
  // Only now, since a fresh clone has no esbuild when its script starts.
  const { build } = await import("esbuild");
  const outfile = join(ROOT, ".build/cache", `${name}-${process.pid}.js`);
  compiledFiles.add(outfile);
  await build({
    ...input,
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    logLevel: "warning",
  });
  return import(pathToFileURL(outfile).href);
}
