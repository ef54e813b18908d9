import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { sourcePath } from "../../../../host/os/paths.ts";

let runs = 0;

/**
 * Runs test files with Windows's Node and Vitest, and expects that some pass and none fails.
 * `TABEXT_INNER_TEST` picks tests by name.
 */
export async function expectToPassInWine(wine, files, { env } = {}) {
  const reportPath = join(wine.driveC, `report-${++runs}.json`);
  const only = process.env.TABEXT_INNER_TEST;
  const args = [
    ["node_modules/vitest/vitest.mjs", "run", "--configLoader=native", "--maxWorkers=1"],
    ["--reporter=default", "--reporter=json", `--outputFile.json=${wine.pathOf(reportPath)}`],
    only ? ["--testNamePattern", only] : [],
    files,
  ].flat();
  const options = { cwd: sourcePath(), env: { NO_COLOR: "1", ...env } };
  const { code, stdout, stderr } = await wine.run(wine.node, args, options);
  if (code !== 0 || !existsSync(reportPath)) expect.fail(`${stderr}\n${stdout}`);
  expect(JSON.parse(readFileSync(reportPath, "utf8")).numPassedTests).toBeGreaterThan(0);
}
