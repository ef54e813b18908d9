// What `npm test` and `npm run test:systems` share.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { prepareCheckout } from "./checkout.mjs";
import { ROOT, run } from "./run.mjs";
import { ensureSystemPackages } from "./system-packages.mjs";

const REPORT = join(ROOT, ".build/cache/test-report.json");
const SHOWN_LINES = 12;
const SHOWN_CHARACTERS = 300;

/** @type {Record<string, string>} */
const PACKAGE_OF = { tsc: "typescript", depcruise: "dependency-cruiser" };

/**
 * Not from `node_modules/.bin`, which on Windows has batch files that only a shell can start.
 * @param {string} tool
 * @returns {string}
 */
function scriptOf(tool) {
  const folder = join(ROOT, "node_modules", PACKAGE_OF[tool] ?? tool);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, typeof bin === "string" ? bin : bin[tool]);
}

/**
 * @param {string} tool
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {boolean}
 */
export function runTool(tool, args, env) {
  console.log(`\n> ${tool} ${args.join(" ")}`);
  const passed = run(process.execPath, [scriptOf(tool), ...args], env);
  if (!passed) console.log(`FAILED | ${tool}`);
  return passed;
}

/**
 * @typedef {{ fullName: string, status: string, failureMessages: string[] }} TestResult
 * @typedef {{ name: string, message: string, assertionResults: TestResult[] }} FileResult
 * @returns {{ numPassedTests: number, numFailedTests: number, numPendingTests: number, testResults: FileResult[] }}
 */
function readReport() {
  if (existsSync(REPORT)) return JSON.parse(readFileSync(REPORT, "utf8"));
  return { numPassedTests: 0, numFailedTests: 0, numPendingTests: 0, testResults: [] };
}

/**
 * The start of what each failure said, with every line marked for `.ci/run` to find.
 * @param {FileResult} file
 * @returns {string[]}
 */
function failuresIn({ name, message, assertionResults }) {
  const failed = assertionResults.filter(({ status }) => status === "failed");
  const texts = failed.map(({ fullName, failureMessages }) => `${fullName}\n${failureMessages[0]}`);
  return [message, ...texts].filter(Boolean).flatMap((text) => {
    const lines = `${relative(ROOT, name)}: ${text}`.split("\n");
    const telling = lines
      .filter((line) => !/[\\/]node_modules[\\/]/.test(line))
      .slice(0, SHOWN_LINES);
    return telling.map((line) => `FAILED | ${line.slice(0, SHOWN_CHARACTERS)}`);
  });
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
  for (const line of report.testResults.flatMap(failuresIn)) console.log(line);
  if (remark) console.log(`\n${remark}`);
  if (missing.length > 0) {
    console.log(`\nWARNING: suites were SKIPPED for lack of: ${missing.join(" ")}`);
  }
  console.log(`\n${report.numPassedTests} passed, ${failed} failed${skipped}`);
  process.exit(failed === 0 ? 0 : 1);
}
