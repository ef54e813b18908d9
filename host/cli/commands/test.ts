import { messageOf, TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { printable } from "../../base/quoting.ts";
import { PackageError } from "../../packages/package-error.ts";
import { Sandbox } from "../../sandbox/sandbox.ts";
import { loadSource } from "../../tasks/authoring/load-source.ts";
import { refreshSdk } from "../../tasks/authoring/scaffold.ts";
import { runTestFile, stackOf, type TestResult } from "../../tasks/authoring/test-file.ts";

const TEST_FILE = /\.test\.[cm]?[jt]s$/;

function print({ title, failure, logs }: TestResult, verbose: boolean): void {
  console.log(printable(`  ${failure === undefined ? "ok    " : "FAILED"} ${title}`));
  const details = failure === undefined ? [] : [failure];
  if (failure !== undefined || verbose) details.unshift(...logs);
  for (const text of details) console.log(printable(text.replace(/^/gm, "         ")));
}

async function run(folder: string, { verbose = false }: { verbose?: boolean }): Promise<void> {
  const loaded = await loadSource(folder);
  await refreshSdk(folder);
  const files = [...(await loaded.readFiles()).keys()].filter((path) => TEST_FILE.test(path));
  if (files.length === 0) {
    throw new TabextError("not-found", `${folder} has no tests. Name them like main.test.ts.`);
  }

  const count = { passed: 0, failed: 0 };
  function report(result: TestResult): void {
    count[result.failure === undefined ? "passed" : "failed"]++;
    print(result, verbose);
  }

  const sandbox = new Sandbox();
  for (const file of files.sort()) {
    console.log(file);
    try {
      for await (const result of runTestFile(loaded, file, sandbox)) report(result);
    } catch (error) {
      const failure = error instanceof PackageError ? messageOf(error) : stackOf(error);
      report({ title: "the file loads", failure, logs: [] });
    }
  }
  await sandbox.close();

  console.log(`\n${count.passed} passed${count.failed > 0 ? `, ${count.failed} failed` : ""}.`);
  if (count.failed > 0) process.exitCode = 1;
}

export default function define(command: Command): void {
  command
    .description("Run an extension's *.test.ts files against it, in the real sandbox")
    .argument("[dir]", "the package's folder", ".")
    .option("--verbose", "print the logs of tests that pass, too")
    .addHelpText(
      "after",
      `
The extension has the permissions that its config asks for. Your own snippets, options and
installed extensions are neither used nor changed.

Example:
  tabext test weather`,
    )
    .action(run);
}
