// Runs the steps in host/build/steps, or those named on the command line.
import { build } from "esbuild";
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./run.mjs";

const stepsFolder = join(ROOT, "host/build/steps");
const compiledFolder = join(ROOT, ".build/cache");
const named = process.argv.slice(2);
const steps = named.length > 0 ? named : readdirSync(stepsFolder).map((f) => basename(f, ".ts"));
const startedAt = Date.now();

await build({
  entryPoints: steps.map((step) => join(stepsFolder, `${step}.ts`)),
  outdir: compiledFolder,
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
  logLevel: "warning",
});

await Promise.all(
  steps.map(async (step) => {
    const compiled = await import(pathToFileURL(join(compiledFolder, `${step}.js`)).href);
    await compiled.default();
  }),
);

if (named.length === 0) writeFileSync(join(compiledFolder, "built-at"), String(startedAt));
