import { SOURCE_FOLDERS } from "./checkout.mjs";
import { TEST_PACKAGES } from "./system-packages.mjs";
import { prepare, runTool, testAndExit } from "./testing.mjs";

const LEFT_OUT = "The tests that wait out long limits did not run. TABEXT_SLOW_TESTS=1 adds them.";

const missing = await prepare(TEST_PACKAGES);
const checks = [
  runTool("oxlint", ["--deny-warnings", "."]),
  runTool("prettier", ["--check", "--log-level", "warn", "."]),
  runTool("tsc", ["--project", "tsconfig.json"]),
  runTool("depcruise", SOURCE_FOLDERS),
];
testAndExit({
  config: "vitest.config.mjs",
  missing,
  failedChecks: checks.filter((passed) => !passed).length,
  remark: process.env["TABEXT_SLOW_TESTS"] ? "" : LEFT_OUT,
});
