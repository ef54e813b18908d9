// Runs each test/bench/NAME.bench.ts, or the named files there, and prints one table.
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { prepareCheckout } from "./checkout.mjs";
import { WAYLAND_ROOT, WINE_ROOT } from "./debian-roots.mjs";
import { importTypeScript } from "./import-typescript.mjs";
import { ROOT } from "./run.mjs";
import { BENCH_PACKAGES, ensureSystemPackages } from "./system-packages.mjs";

/** @typedef {{ what: string, measured: string, peer?: string, target: string, met: boolean }} Row */

const FOLDER = join(ROOT, "test/bench");

/**
 * @param {string} file
 * @param {readonly string[]} args
 * @returns {Promise<Row[]>}
 */
async function measure(file, args) {
  console.error(`Measuring ${file}`);
  const { default: run } = await importTypeScript(file, { entryPoints: [join(FOLDER, file)] });
  return run(...args);
}

if ((await ensureSystemPackages(BENCH_PACKAGES)).length > 0) process.exit(1);
if (!(await WAYLAND_ROOT.ensure()) || !(await WINE_ROOT.ensure())) process.exit(1);
prepareCheckout();

const [name, ...args] = process.argv.slice(2);
const files = readdirSync(FOLDER).filter((file) =>
  name ? file.split(".")[0] === name : file.endsWith(".bench.ts"),
);
if (files.length === 0) {
  console.error(`There is no benchmark "${name}" in test/bench.`);
  process.exit(2);
}

/** @type {Row[]} */
const rows = [];
for (const file of files) rows.push(...(await measure(file, args)));

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `\n${cpus().length} × ${cpus()[0]?.model}, ${memory} GB, Node ${process.versions.node}\n`,
);
console.log("| What | Measured | Peer | Target | Met |\n| --- | --- | --- | --- | --- |");
for (const { what, measured, peer = "", target, met } of rows) {
  console.log(`| ${what} | ${measured} | ${peer} | ${target} | ${met ? "yes" : "**no**"} |`);
}
