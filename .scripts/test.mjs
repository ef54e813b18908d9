import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { prepareCheckout, SOURCE_FOLDERS } from "./checkout.mjs";
import { ROOT, run } from "./run.mjs";
import { ensureSystemPackages, TEST_PACKAGES } from "./system-packages.mjs";

const REPORT = join(ROOT, ".build/cache/test-report.json");

/**
 * @param {string} tool
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {boolean}
 */
function runTool(tool, args, env) {
  console.log(`\n> ${tool} ${args.join(" ")}`);
  return run(join(ROOT, "node_modules/.bin", tool), args, env);
}

/** @returns {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
function readReport() {
  if (!existsSync(REPORT)) return { numPassedTests: 0, numFailedTests: 0, numPendingTests: 0 };
  return JSON.parse(readFileSync(REPORT, "utf8"));
}

const missing = await ensureSystemPackages(TEST_PACKAGES);
if (missing.length > 0 && process.env["CI"] === "true") {
  console.error("No suite may be skipped under CI=true.");
  process.exit(1);
}
prepareCheckout();

const checks = [
  runTool("oxlint", ["--deny-warnings", "."]),
  runTool("prettier", ["--check", "--log-level", "warn", "."]),
  runTool("tsc", ["--project", "tsconfig.json"]),
  runTool("depcruise", SOURCE_FOLDERS),
];

rmSync(REPORT, { force: true });
const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${REPORT}`];
const suitesPassed = runTool("vitest", ["run", ...reporters, ...process.argv.slice(2)], {
  TABEXT_MISSING_PACKAGES: missing.join(" "),
});

const report = readReport();
// A suite that fails to load has no failed test, yet it is a failure.
const failedTests = Math.max(report.numFailedTests, suitesPassed ? 0 : 1);
const failed = failedTests + checks.filter((passed) => !passed).length;
const skipped = report.numPendingTests > 0 ? `, ${report.numPendingTests} skipped` : "";
if (!process.env["TABEXT_SLOW_TESTS"]) {
  console.log("\nThe tests that wait out long limits did not run. TABEXT_SLOW_TESTS=1 adds them.");
}
if (missing.length > 0) {
  console.log(`\nWARNING: suites were SKIPPED for lack of: ${missing.join(" ")}`);
}
console.log(`\n${report.numPassedTests} passed, ${failed} failed${skipped}`);
process.exit(failed === 0 ? 0 : 1);
