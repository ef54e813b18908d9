import { openInstalled } from "../../app/installed.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Command } from "../command.ts";
import { printJson, printTable, warn } from "../output.ts";

async function run({ json }: { json?: boolean }): Promise<void> {
  const packages = await openInstalled().store.list();
  const listed = packages.map(
    ({ manifest, enabled, signature, granted, publisher, official, origin }) => {
      const { identifier, name, version } = manifest;
      return {
        identifier,
        name,
        version,
        enabled,
        signature,
        permissions: granted,
        publisher,
        official,
        origin,
      };
    },
  );
  for (const { problems } of packages.filter(({ signature }) => signature === "invalid")) {
    for (const problem of problems) warn(`error: ${describeProblem(problem)}`);
  }
  if (json) return printJson(listed);
  printTable([
    ["IDENTIFIER", "NAME", "VERSION", "STATE", "SIGNATURE"],
    ...listed.map((each) => [
      each.identifier,
      each.name,
      each.version,
      each.enabled ? "enabled" : "disabled",
      each.signature,
    ]),
  ]);
}

export default function define(command: Command): void {
  command
    .description("List the installed extensions")
    .option("--json", "print [{identifier, name, version, enabled, signature, permissions}]")
    .action(run);
}
