import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { withHost } from "../../app/host.ts";
import { openInstalled } from "../../app/installed.ts";
import { FolderTrust } from "../../config/folder-trust.ts";
import { unlessMissing } from "../../os/file-errors.ts";
import { tabextHome } from "../../os/paths.ts";
import { setFolderTrust, setKeyTrust } from "../../tasks/trust.ts";
import type { Command } from "../command.ts";
import { say } from "../output.ts";
import { atTerminal } from "../terminal.ts";

async function trustKey(key: string, trusted: boolean): Promise<void> {
  const { publisher, signed } = await setKeyTrust(openInstalled().store, key, trusted);
  console.log(`${trusted ? "Trusted" : "Untrusted"} the key ${publisher}.`);
  if (trusted) return;
  for (const { name, identifier } of signed) console.log(`Disabled ${name} (${identifier}).`);
}

async function trustProject(folder: string, trusted: boolean): Promise<void> {
  const { root, claims } = await withHost(atTerminal({ cwd: folder, warm: trusted }), (host) =>
    setFolderTrust(host, folder, trusted),
  );
  if (trusted && claims.length === 0) {
    say(`Nothing in ${root} needs trust yet.`);
    return;
  }
  const heading = trusted ? `Trusted ${root}, until these change:` : `Untrusted ${root}.`;
  say([heading, ...claims.map((claim) => `  ${claim}`)].join("\n"));
}

/** `trust` and `untrust`, for a publisher's key or a project's folder. */
export async function setTrust(target: string, trusted: boolean): Promise<void> {
  const found = await unlessMissing(stat(target));
  // Else its trust would apply again to whatever is next cloned there.
  if (!found && !trusted && (await new FolderTrust(tabextHome()).forget(resolve(target)))) {
    return say(`Untrusted ${resolve(target)}.`);
  }
  await (found?.isDirectory() ? trustProject(target, trusted) : trustKey(target, trusted));
}

export default function define(command: Command): void {
  command
    .description("Trust a publisher's key, or the commands in a project's config")
    .argument("<key-or-dir>", "a .pub file, a key's fingerprint, or a project's folder")
    .option("--yes", "changes nothing: naming it here is the consent")
    .notes("Examples:\n  tabext trust publisher.pub\n  tabext trust ~/code/shop")
    .action((target: string) => setTrust(target, true));
}
