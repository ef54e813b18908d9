// Runs the steps in host/build/steps, or those named on the command line.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { BUILD_STAMP } from "./checkout.mjs";
import { importTypeScript } from "./import-typescript.mjs";
import { ROOT } from "./run.mjs";

const folder = join(ROOT, "host/build");
const allSteps = readdirSync(join(folder, "steps")).map((file) => basename(file, ".ts"));
const named = process.argv.slice(2);
const isWhole = named.length === 0;
const startedAt = Date.now();

const unknown = named.find((step) => !allSteps.includes(step));
if (unknown !== undefined) {
  console.error(`There is no step "${unknown}". The steps are: ${allSteps.join(", ")}.`);
  process.exit(2);
}

// One bundle, so that the steps share the list of libraries that the notices are made from.
const steps = (isWhole ? allSteps : named).map((step) => `import("./steps/${step}.ts")`);
const contents = `
  await Promise.all([${steps.join(", ")}].map(async (step) => (await step).default()));
  if (${isWhole}) await (await import("./notices.ts")).writeNotices();`;

if (isWhole) rmSync(BUILD_STAMP, { force: true });
await importTypeScript("build", { stdin: { contents, resolveDir: folder } });
if (isWhole && !process.exitCode) writeFileSync(BUILD_STAMP, String(startedAt));
