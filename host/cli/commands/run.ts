import { TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { existsSync } from "node:fs";
import type { Host } from "../../app/host.ts";
import { printable } from "../../base/quoting.ts";
import { RECORDED_PERMISSIONS } from "../../contributions/actions/recording.ts";
import type { Extension } from "../../extensions/extension.ts";
import { isPath } from "../../os/paths.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Package } from "../../packages/package.ts";
import { whyNotHere } from "../../packages/runs-here.ts";
import { describePermission } from "../../permissions/describe.ts";
import { permissionsOf } from "../../permissions/implied.ts";
import { actionWarnings } from "../../permissions/warnings.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
import { runAction } from "../../tasks/acting/run-action.ts";
import { addSelectionFlags, readSelected, type SelectionFlags } from "../acting/selection-flags.ts";
import { collectPair } from "../flags.ts";
import { withHost } from "../host.ts";
import { printJson } from "../output.ts";

interface Flags extends SelectionFlags {
  action?: string;
  option?: ReadonlyMap<string, string>;
  fill?: ReadonlyMap<string, string>;
  html?: string;
  clipboard: string;
  yes?: boolean;
  json?: boolean;
}

async function requireConsent(host: Host, loaded: Package): Promise<void> {
  const { manifest, signature, publisher, problems } = loaded;
  if (signature === "invalid") {
    throw new TabextError("denied", problems.map(describeProblem).join("\n"));
  }
  const [obstacle] = whyNotHere(manifest.actions);
  if (obstacle) {
    throw new TabextError("unavailable", `${manifest.name} cannot run here. ${obstacle}`);
  }
  const permissions = permissionsOf(manifest, host.registry.installed);
  if (permissions.every((permission) => RECORDED_PERMISSIONS.includes(permission))) return;
  const agrees = await host.platform.surface.dialogs.consent({
    ...manifest,
    signature,
    publisher,
    replaces: undefined,
    permissions: permissions.map((each) => ({
      text: describePermission(each, host.registry.installed),
      isNew: false,
    })),
    warnings: actionWarnings(manifest),
  });
  if (!agrees) throw new TabextError("cancelled", "Nothing was run.");
}

async function perform(host: Host, extension: Extension, flags: Flags): Promise<void> {
  const selected = await readSelected(flags);
  for (const [id, value] of flags.option ?? []) (await extension.allOptions()).override(id, value);
  // A script has a process group of its own, which the terminal's Ctrl+C does not reach.
  const cancel = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(name, () => cancel.abort());

  const effects = await runAction(host, extension, {
    ...flags,
    ...selected,
    signal: cancel.signal,
  });
  if (flags.json) return printJson({ effects });
  for (const { type, value } of effects) console.log(`${type}: ${printable(value)}`);
}

async function run(target: string, flags: Flags): Promise<void> {
  const { yes, fill, clipboard } = flags;
  await withHost({ yes, fill, clipboard, cwd: "." }, async (host) => {
    const isIdentifier = host.registry.find(target) !== undefined || !existsSync(target);
    if (isIdentifier && !isPath(target)) {
      return perform(host, host.registry.get(target), flags);
    }

    const { loadPackage } = await import("../../packages/load.ts");
    const loaded = await loadPackage(target, { trust: await host.store.trust() });
    await requireConsent(host, loaded);
    await withScratchFolder(async (dataFolder) => {
      const extension = await host.registry.adopt(loaded, dataFolder);
      await perform(host, extension, flags).finally(() => host.secrets.eraseAll(dataFolder));
    });
  });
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
    .addHelpText(
      "after",
      `
Examples:
  tabext run Shout.popclipext --text hello
  tabext run org.tabext.basics --action search --text 'red pandas' --json`,
    )
    .action(run);
}
