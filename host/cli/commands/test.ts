import { TabextError } from "@tabext/sdk";
import { testBedsFor } from "../../app/test-host.ts";
import { loadSource } from "../../tasks/authoring/dev-session.ts";
import { refreshSdk } from "../../tasks/authoring/scaffold.ts";
import { runTests, type TestResult } from "../../tasks/authoring/test-file.ts";
import type { Command } from "../command.ts";
import { say, warn } from "../output.ts";
import { terminalDialogs } from "../terminal.ts";

function print({ title, failure, logs }: TestResult, verbose: boolean): void {
  say(`  ${failure === undefined ? "ok    " : "FAILED"} ${title}`);
  const details = failure === undefined ? [] : [failure];
  if (failure !== undefined || verbose) details.unshift(...logs);
  for (const text of details) say(text.replace(/^/gm, "         "));
}

async function run(folder: string, { verbose = false }: { verbose?: boolean }): Promise<void> {
  const loaded = await loadSource(folder, warn);
  await refreshSdk(folder);
  const count = { passed: 0, failed: 0 };
  for await (const result of runTests(loaded, testBedsFor(loaded, terminalDialogs))) {
    if (typeof result === "string") {
      say(result);
    } else {
      count[result.failure === undefined ? "passed" : "failed"]++;
      print(result, verbose);
    }
  }
  if (count.passed + count.failed === 0) {
    throw new TabextError("not-found", `${folder} has no tests. Name them like main.test.ts.`);
  }
  console.log(`\n${count.passed} passed${count.failed > 0 ? `, ${count.failed} failed` : ""}.`);
  if (count.failed > 0) process.exitCode = 1;
}

export default function define(command: Command): void {
  command
    .description("Run an extension's *.test.ts files against it, in the real sandbox")
    .argument("[dir]", "the package's folder", ".")
    .option("--verbose", "print the logs of tests that pass, too")
    .notes(
      `
The extension has the permissions that its config asks for. Your own snippets, options and
installed extensions are neither used nor changed.

Example:
  tabext test weather`,
    )
    .action(run);
}
