import { TabextError } from "@tabext/sdk";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { fingerprintOf, isFingerprint, parsePublicKey } from "../../signing/keys.ts";
import { openInstalled } from "../app/packages.ts";
import { printable } from "../base/quoting.ts";
import { FolderTrust } from "../config/folder-trust.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { tabextHome } from "../os/paths.ts";
import { readKeyFile } from "../packages/key-file.ts";

async function setKeyTrust(target: string, trusted: boolean): Promise<void> {
  const publisher = isFingerprint(target)
    ? target
    : fingerprintOf(await readKeyFile(target, parsePublicKey));
  const { store } = openInstalled();
  if (!trusted && publisher === (await store.trust()).official) {
    throw new TabextError(
      "denied",
      'This is the official key. Use "tabext disable" on its extensions.',
    );
  }
  const signed = await store.setKeyTrusted(publisher, trusted);
  console.log(`${trusted ? "Trusted" : "Untrusted"} the key ${publisher}.`);
  if (trusted) return;
  for (const { name, identifier } of signed) console.log(`Disabled ${name} (${identifier}).`);
}

async function setProjectTrust(folder: string, trusted: boolean): Promise<void> {
  const { setFolderTrust } = await import("../tasks/trust.ts");
  const { root, claims } = await setFolderTrust(folder, trusted);
  if (trusted && claims.length === 0) {
    console.log(printable(`Nothing in ${root} needs trust yet.`));
    return;
  }
  const heading = trusted ? `Trusted ${root}, until these change:` : `Untrusted ${root}.`;
  console.log(printable([heading, ...claims.map((claim) => `  ${claim}`)].join("\n")));
}

/** `trust` and `untrust`, for a publisher's key or a project's folder. */
export async function setTrust(target: string, trusted: boolean): Promise<void> {
  const found = await unlessMissing(stat(target));
  // Else its trust would apply again to whatever is next cloned there.
  if (!found && !trusted && (await new FolderTrust(tabextHome()).forget(resolve(target)))) {
    return console.log(printable(`Untrusted ${resolve(target)}.`));
  }
  await (found?.isDirectory() ? setProjectTrust(target, trusted) : setKeyTrust(target, trusted));
}
