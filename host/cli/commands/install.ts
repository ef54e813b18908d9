import { basename } from "node:path";
import { openInstalled } from "../../app/installed.ts";
import { describeProblem } from "../../packages/package-error.ts";
import { checkSnippetSize } from "../../packages/source.ts";
import { installPackage } from "../../tasks/install.ts";
import type { Command } from "../command.ts";
import { askConsent, readInputBytes } from "../input.ts";

async function install(path: string, options: { yes?: boolean }): Promise<void> {
  const source = path === "-" ? { text: await readInputBytes(checkSnippetSize) } : { path };
  const installed = await installPackage(openInstalled().store, source, {
    consent: (request) => askConsent(request, options.yes === true),
  });
  if (!installed) throw new Error("Nothing was installed.");
  for (const problem of installed.problems) {
    // The errors were shown before asking.
    if (problem.severity === "warning") {
      console.error(describeProblem({ ...problem, file: problem.file && basename(problem.file) }));
    }
  }
  const { name, version, identifier } = installed.manifest;
  const state = installed.enabled ? "" : " It is disabled.";
  console.log(`Installed ${name} ${version} (${identifier}).${state}`);
}

export default function define(command: Command): void {
  command
    .description("Install or update a package, after showing what it may do")
    .argument("<path>", "a .tabext or PopClip package, a folder, or - for a snippet on stdin")
    .option("-y, --yes", "agree without being asked")
    .notes(
      `
Examples:
  tabext install Weather.tabext
  printf '#tabext\\nname: Mine\\nsnippets: [{key: hi, expand: Hello}]' | tabext install - --yes`,
    )
    .action(install);
}
