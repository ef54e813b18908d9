import { TabextError } from "@tabext/sdk";
import { realpath } from "node:fs/promises";
import { fingerprintOf, isFingerprint, parsePublicKey } from "../../signing/keys.ts";
import type { Configuration } from "../config/configuration.ts";
import type { FolderTrust } from "../config/folder-trust.ts";
import type { Projects } from "../config/projects.ts";
import type { ProjectTrust } from "../contributions/project-trust.ts";
import type { Catalog } from "../contributions/sources/catalog.ts";
import { activate } from "../extensions/activation.ts";
import type { Registry } from "../extensions/registry.ts";
import type { Installation } from "../install/state.ts";
import type { PackageStore } from "../install/store.ts";
import { readKeyFile } from "../packages/key-file.ts";

export interface FolderTrustParts {
  registry: Registry;
  catalog: Catalog;
  configuration: Configuration;
  projects: Projects;
  folders: FolderTrust;
  trust: ProjectTrust;
}

/** Trusts what a project's config asks to run now, or withdraws that. Gives the root and the claims. */
export async function setFolderTrust(
  { registry, catalog, configuration, projects, folders, trust }: FolderTrustParts,
  folder: string,
  trusted: boolean,
): Promise<{ root: string; claims: string[] }> {
  const root = projects.current?.root ?? (await realpath(folder));
  const file = configuration.file("project");
  if (trusted && file?.fault)
    throw new TabextError("invalid", `${file.path} must be mended first.`);
  if (trusted) await Promise.all([catalog.loadSteady(), activate(registry.extensions, "start")]);
  const claims = trusted ? trust.claims() : [];
  await folders.set(root, claims);
  return { root, claims };
}

/** `key` is a fingerprint or a file. Gives the fingerprint, and the packages that it has signed. */
export async function setKeyTrust(
  store: PackageStore,
  key: string,
  trusted: boolean,
): Promise<{ publisher: string; signed: Installation[] }> {
  const publisher = isFingerprint(key)
    ? key
    : fingerprintOf(await readKeyFile(key, parsePublicKey));
  if (!trusted && publisher === (await store.trust()).official) {
    throw new TabextError(
      "denied",
      'This is the official key. Use "tabext disable" on its extensions.',
    );
  }
  return { publisher, signed: await store.setKeyTrusted(publisher, trusted) };
}
