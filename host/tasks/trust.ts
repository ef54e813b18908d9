import { TabextError } from "@tabext/sdk";
import { realpath } from "node:fs/promises";
import { withHost } from "../cli/host.ts";

/** Trusts what a project's config asks to run now, or withdraws that. Gives the root and the claims. */
export function setFolderTrust(
  folder: string,
  trusted: boolean,
): Promise<{ root: string; claims: string[] }> {
  return withHost({ cwd: folder, warm: trusted }, async (host) => {
    const root = host.projects.current?.root ?? (await realpath(folder));
    const file = host.configuration.file("project");
    if (trusted && file?.fault) {
      throw new TabextError("invalid", `${file.path} must be mended first.`);
    }
    if (trusted) await Promise.all([host.catalog.loadSteady(), host.activateAtStart()]);
    const claims = trusted ? host.trust.claims() : [];
    await host.folders.set(root, claims);
    return { root, claims };
  });
}
