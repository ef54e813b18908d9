import { TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { statSync } from "node:fs";
import { printable } from "../../base/quoting.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
import { examine, type Finding, findPackages } from "../../tasks/conformance/examine.ts";
import { describeFindings, summarize } from "../../tasks/conformance/summary.ts";
import { withHost } from "../host.ts";
import { printJson } from "../output.ts";
import { terminalSurface } from "../terminal.ts";

async function packagesIn(folder: string): Promise<string[]> {
  const exists = statSync(folder, { throwIfNoEntry: false }) !== undefined;
  const paths = exists ? await findPackages(folder) : [];
  if (paths.length > 0) return paths;
  throw new TabextError(
    "not-found",
    `${folder} ${exists ? "holds no packages" : "does not exist"}.`,
  );
}

async function run(folders: string[], flags: { outputs?: boolean; json?: boolean }): Promise<void> {
  const paths = (await Promise.all(folders.map(packagesIn))).flat();
  const terminal = terminalSurface({ clipboard: "" });
  const silent = {
    notify: () => undefined,
    openWindow: () => undefined,
    prompt: async () => undefined,
  };
  const surface = { ...terminal, dialogs: { ...terminal.dialogs, ...silent } };
  const findings: Finding[] = [];
  // A home of its own keeps strangers' code away from the user's extensions.
  await withScratchFolder((home) =>
    withHost({ home, surface, quiet: true }, async (host) => {
      for (const path of paths) findings.push(await examine(host, path));
    }),
  );
  if (flags.json) return printJson({ ...summarize(findings), findings });
  console.log(printable(describeFindings(findings, { outputs: flags.outputs ?? false })));
}

export default function define(command: Command): void {
  command
    .description("Report how many packages of a collection load, and run their offline actions")
    .argument("<folder...>", "searched for packages, at any depth")
    .option("--outputs", "also list what each action did")
    .option("--json", "print the figures, and a finding for each package")
    .addHelpText(
      "after",
      `
Nothing is installed. No shell script is run, the network is denied, and effects are only recorded.

Examples:
  tabext conformance PopClip-Extensions/source PopClip-Extensions/contrib
  tabext conformance ~/Downloads --outputs`,
    )
    .action(run);
}
