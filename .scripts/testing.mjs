// What `npm test` and `npm run test:systems` share.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { prepareCheckout } from "./checkout.mjs";
import { ROOT, run } from "./run.mjs";
import { ensureSystemPackages } from "./system-packages.mjs";

const REPORT = join(ROOT, ".build/cache/test-report.json");

/**
 * @param {string} tool
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {boolean}
 */
export function runTool(tool, args, env) {
  console.log(`\n> ${tool} ${args.join(" ")}`);
  return run(join(ROOT, "node_modules/.bin", tool), args, env);
}

/** @returns {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
function readReport() {
  if (!existsSync(REPORT)) return { numPassedTests: 0, numFailedTests: 0, numPendingTests: 0 };
  return JSON.parse(readFileSync(REPORT, "utf8"));
}

/**
 * Installs and builds what is missing.
 * @param {readonly string[]} packages
 * @returns {Promise<string[]>} The packages that could not be had.
 */
export async function prepare(packages) {
  const missing = await ensureSystemPackages(packages);
  if (missing.length > 0 && process.env["CI"] === "true") {
    console.error("No suite may be skipped under CI=true.");
    process.exit(1);
  }
  prepareCheckout();
  return missing;
}

/**
 * Runs the tests that the command line names, prints the closing line, and exits.
 * @param {{ config: string, missing: readonly string[], failedChecks?: number, remark?: string }} suite
 * @returns {never}
 */
export function testAndExit({ config, missing, failedChecks = 0, remark }) {
  rmSync(REPORT, { force: true });
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${REPORT}`];
  const args = ["run", "--config", config, ...reporters, ...process.argv.slice(2)];
  const suitesPassed = runTool("vitest", args, { TABEXT_MISSING_PACKAGES: missing.join(" ") });

  const report = readReport();
  // A suite that fails to load has no failed test, yet it is a failure.
  const failed = Math.max(report.numFailedTests, suitesPassed ? 0 : 1) + failedChecks;
  const skipped = report.numPendingTests > 0 ? `, ${report.numPendingTests} skipped` : "";
  if (remark) console.log(`\n${remark}`);
  if (missing.length > 0) {
    console.log(`\nWARNING: suites were SKIPPED for lack of: ${missing.join(" ")}`);
  }
  console.log(`\n${report.numPassedTests} passed, ${failed} failed${skipped}`);
  process.exit(failed === 0 ? 0 : 1);
}
