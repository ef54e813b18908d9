import { withHost } from "../../app/host.ts";
import { withScratchFolder } from "../../os/scratch-folder.ts";
import { examine, type Finding, packagesIn } from "../../tasks/conformance/examine.ts";
import { describeFindings, summarize } from "../../tasks/conformance/summary.ts";
import type { Command } from "../command.ts";
import { printJson, say } from "../output.ts";
import { terminalFrontend } from "../terminal.ts";

async function run(folders: string[], flags: { outputs?: boolean; json?: boolean }): Promise<void> {
  const paths = (await Promise.all(folders.map(packagesIn))).flat();
  const terminal = terminalFrontend({ clipboard: "" });
  const silent = {
    notify: () => undefined,
    openWindow: () => undefined,
    prompt: async () => undefined,
  };
  const frontend = { ...terminal, dialogs: { ...terminal.dialogs, ...silent } };
  const findings: Finding[] = [];
  // A home of its own keeps strangers' code away from the user's extensions.
  await withScratchFolder((home) =>
    withHost({ home, frontend: () => frontend }, async (host) => {
      for (const path of paths) findings.push(await examine(host, path));
    }),
  );
  if (flags.json) return printJson({ ...summarize(findings), findings });
  say(describeFindings(findings, { outputs: flags.outputs ?? false }));
}

export default function define(command: Command): void {
  command
    .description("Report how many packages of a collection load, and run their offline actions")
    .argument("<folder...>", "searched for packages, at any depth")
    .option("--outputs", "also list what each action did")
    .option("--json", "print the figures, and a finding for each package")
    .notes(
      `
Nothing is installed. No shell script is run, the network is denied, and effects are only recorded.

Examples:
  tabext conformance PopClip-Extensions/source PopClip-Extensions/contrib
  tabext conformance ~/Downloads --outputs`,
    )
    .action(run);
}
