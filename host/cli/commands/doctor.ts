import { withHost } from "../../app/host.ts";
import { describeOwnedProblem } from "../../extensions/problems.ts";
import { diagnose, type DoctorOptions } from "../../tasks/doctor.ts";
import type { Command } from "../command.ts";
import { printJson, say, warn } from "../output.ts";
import { atTerminal } from "../terminal.ts";

async function run(flags: DoctorOptions & { json?: boolean }): Promise<void> {
  const { capabilities, problems, isHealthy } = await withHost(
    atTerminal({ cwd: ".", quiet: true }),
    (host) => diagnose(host, { ...flags, say: warn }),
  );
  if (!isHealthy) process.exitCode = 1;
  if (flags.json) return printJson({ capabilities, problems });

  const width = Math.max(...capabilities.map(({ name }) => name.length));
  for (const { name, works, detail } of capabilities) {
    say(`${works ? "✓" : "✗"} ${name.padEnd(width)}  ${detail}`);
  }
  if (problems.length > 0) console.log();
  for (const problem of problems) {
    say(`${problem.severity}: ${describeOwnedProblem(problem)}`);
  }
}

export default function define(command: Command): void {
  command
    .description("Show what works on this machine, and how to mend the rest")
    .option("--json", "print {capabilities, problems}")
    .option("--self-test", "also type into a window of its own, and report each thing tried")
    .option("--app", "test the app that you click into instead, and name the setting that it needs")
    .notes(
      "It exits with 1 when the sandbox does not run, a config or an extension has an error,\nor a part of the self-test fails.",
    )
    .action(run);
}
