import type { CommandDeclaration, PathArgument } from "@tabext/sdk";
import { mkdir } from "node:fs/promises";
import { resolve } from "node:path";
import { withHost } from "../app/host.ts";
import { openInstalled } from "../app/installed.ts";
import { printable } from "../base/quoting.ts";
import { findCommand, pathArgumentAt, runCommand } from "../contributions/commands.ts";
import { isPath } from "../os/paths.ts";
import type { Command } from "./command.ts";
import { printJson, say, warn } from "./output.ts";
import { atTerminal } from "./terminal.ts";

function usageOf({ name, many, optional }: PathArgument): string {
  const word = `${name.toLowerCase()}${many ? "..." : ""}`;
  return optional ? `[${word}]` : `<${word}>`;
}

/** An absolute path has lost its last slash, so `new/` would be written as a file named "new". */
async function makeNamedFolders(
  declaration: CommandDeclaration,
  written: readonly string[],
): Promise<void> {
  for (const [index, path] of written.entries()) {
    const isWritten = pathArgumentAt(declaration, index)?.access === "write";
    if (isWritten && isPath(path.slice(-1))) await mkdir(path, { recursive: true, mode: 0o700 });
  }
}

async function run(identifier: string, id: string, command: Command): Promise<void> {
  const { json, yes } = command.opts<{ json?: boolean; yes?: boolean }>();
  const paths = command.args.map((path) => resolve(path));
  const { message, value, failed } = await withHost(
    atTerminal({ yes, warm: true }),
    async (host) => {
      const contributed = findCommand(host.registry, identifier, id);
      await makeNamedFolders(contributed, command.args);
      return runCommand(contributed, { from: "cli", paths });
    },
  );
  if (json && value !== undefined) printJson(value);
  if (message && failed) warn(message);
  else if (message && !json) say(message);
  if (failed) process.exitCode = 1;
}

function define(
  program: Command,
  identifier: string,
  { id, title, cli }: CommandDeclaration,
): void {
  const command = program.command(id).helpGroup("From extensions:").description(printable(title));
  for (const argument of cli?.arguments ?? []) command.argument(usageOf(argument));
  command
    .option("--json", "print the result as JSON")
    .option("--yes", "agree to what it would ask")
    .action(() => run(identifier, id, command));
}

/** Adds what extensions offer as `tabext ID`. A name that is taken stays with its first holder. */
export async function addContributedCommands(program: Command): Promise<void> {
  const packages = await openInstalled().store.list();
  // A disabled extension's commands are known too, so that calling one says why it does not run.
  const enabledFirst = packages.toSorted(
    (one, other) => Number(other.enabled) - Number(one.enabled),
  );
  for (const { manifest } of enabledFirst) {
    for (const declaration of manifest.commands) {
      const isTaken =
        declaration.id === "help" ||
        program.commands.some((each) => each.name() === declaration.id);
      if (declaration.cli && !isTaken) define(program, manifest.identifier, declaration);
    }
  }
}
