import { openInstalled } from "../../app/installed.ts";
import { checkPackages, type Verdict } from "../../tasks/check.ts";
import type { Command } from "../command.ts";
import { printJson, say } from "../output.ts";

function describe(verdict: Verdict): string {
  const { path, ok, name, version, identifier, signature, permissions, problems } = verdict;
  const heading = ok ? `${name} ${version} (${identifier}) loads, ${signature}` : "does not load";
  const details = ok ? [`permissions: ${permissions.join(", ") || "none"}`, ...problems] : problems;
  return [`${path}: ${heading}`, ...details.map((line) => `  ${line}`)].join("\n");
}

async function check(paths: string[], options: { json?: boolean }): Promise<void> {
  const verdicts = await checkPackages(openInstalled().store, paths);
  if (options.json) printJson(verdicts);
  else say(verdicts.map(describe).join("\n"));
  if (verdicts.some(({ ok }) => !ok)) process.exitCode = 1;
}

export default function define(command: Command): void {
  command
    .description("Load and compile packages without installing or running them")
    .argument("<paths...>", "folders, archives or snippet files")
    .option("--json", "print the findings as JSON")
    .notes("Exits with 1 when one does not load.\n\nExample:\n  tabext check Weather.tabext --json")
    .action(check);
}
