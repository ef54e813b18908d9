import { type Host, withHost } from "../../app/host.ts";
import { printable } from "../../base/quoting.ts";
import type { Extension } from "../../extensions/extension.ts";
import { runAction, withExtension } from "../../tasks/acting/run-action.ts";
import type { Command } from "../command.ts";
import { addSelectionFlags, collectPair, readSelected, type SelectionFlags } from "../flags.ts";
import { printJson } from "../output.ts";
import { atTerminal } from "../terminal.ts";

interface Flags extends SelectionFlags {
  action?: string;
  option?: ReadonlyMap<string, string>;
  fill?: ReadonlyMap<string, string>;
  html?: string;
  clipboard: string;
  yes?: boolean;
  json?: boolean;
}

async function perform(host: Host, extension: Extension, flags: Flags): Promise<void> {
  const selected = await readSelected(flags);
  for (const [id, value] of flags.option ?? []) (await extension.allOptions()).override(id, value);
  // A script has a process group of its own, which the terminal's Ctrl+C does not reach.
  const cancel = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(name, () => cancel.abort());

  const request = { ...flags, ...selected, signal: cancel.signal };
  const effects = await runAction(host, extension, request);
  if (flags.json) return printJson({ effects });
  for (const { type, value } of effects) console.log(`${type}: ${printable(value)}`);
}

async function run(target: string, flags: Flags): Promise<void> {
  const { yes, fill, clipboard } = flags;
  await withHost(atTerminal({ yes, fill, clipboard, cwd: "." }), (host) =>
    withExtension(host, target, (extension) => perform(host, extension, flags)),
  );
}

export default function define(command: Command): void {
  command
    .description("Run an action for real, but print what it would do on the desktop")
    .argument("<path-or-id>", "a package or a snippet file, or an installed extension");
  addSelectionFlags(command)
    .option(
      "--action <action>",
      "an index from 0, an identifier or a title; default: the first that fits",
    )
    .option("--option <name=value>", "set an option for this run; may be repeated", collectPair)
    .option("--fill <label=value>", "answer a field of a form; may be repeated", collectPair)
    .option("--html <html>", "the selection's formatted form")
    .option("--clipboard <text>", "what the action finds on the clipboard", "")
    .option("--yes", "agree to the permissions of a package that is not installed")
    .option("--json", "print {effects: [{type, value}]}, of type paste, copy, show, open or keys")
    .notes(
      `
Examples:
  tabext run Shout.popclipext --text hello
  tabext run org.tabext.basics --action search --text 'red pandas' --json`,
    )
    .action(run);
}
