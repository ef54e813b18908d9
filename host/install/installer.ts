import { resolve } from "node:path";
import type { PackageFiles } from "../../signing/files.ts";
import { compileAll } from "../packages/compile/package-code.ts";
import { executablesIn } from "../packages/files/run-bits.ts";
import { inlineIcon } from "../packages/icons.ts";
import { inspect } from "../packages/inspect.ts";
import { refuse } from "../packages/package-error.ts";
import type { InstalledPackage } from "../packages/package.ts";
import { whyNotThisSystem } from "../packages/runs-here.ts";
import { inSource, readSnippetSource, readSource } from "../packages/source.ts";
import { permissionsOf } from "../permissions/implied.ts";
import { addedPermissions } from "../permissions/permission.ts";
import {
  type ConsentRequest,
  describeForConsent,
  gainsInput,
  needsConsent,
  refuseOtherKey,
  warningsAbout,
} from "./consent.ts";
import type { Installation, Origin } from "./state.ts";
import type { PackageStore } from "./store.ts";

/** A folder, an archive or a snippet file; or a snippet's text. */
export type InstallSource =
  { path: string; origin?: Origin | undefined } | { text: string | Uint8Array };

/** All that installing a package would change. Making one changes nothing. */
export interface InstallPlan {
  installation: Omit<Installation, "folder">;
  files: PackageFiles;
  replaces: Installation | undefined;
  /** False for an update by the same key that asks for nothing new. */
  needsConsent: boolean;
  request: ConsentRequest;
}

function originOf(from: InstallSource): Origin {
  if ("text" in from) return { type: "snippet" };
  return from.origin ?? { type: "path", path: resolve(from.path) };
}

/** Installs in two steps, between which the caller gets the user's consent. */
export class Installer {
  readonly #store: PackageStore;

  constructor(store: PackageStore) {
    this.#store = store;
  }

  /** Reads, verifies and compiles a package. Throws when it may not be installed. */
  async plan(from: InstallSource): Promise<InstallPlan> {
    const store = this.#store;
    const source =
      "path" in from ? await readSource(from.path) : await readSnippetSource(from.text);
    const candidate = await inspect(source, await store.trust());
    const { manifest, signature, publisher, revision, signedOfficially } = candidate;
    const { identifier, name, version, format, description, icon } = manifest;
    const otherSystem = whyNotThisSystem(manifest);
    if (otherSystem) refuse(otherSystem, { file: source.label });

    const present = await store.list();
    const current = present.find((each) => each.manifest.identifier === identifier);
    if (current?.official) {
      refuse(`${identifier} is part of Tabext, and is updated with it.`, { file: source.label });
    }
    const replaces = await store.installation(identifier);
    if (replaces) refuseOtherKey(candidate, replaces);
    await inSource(source, () => compileAll(manifest, source.files));

    const agreed = permissionsOf(manifest, present);
    const added = replaces ? addedPermissions(agreed, replaces.agreed, current?.revoked ?? []) : [];
    const identity = { identifier, name, version, publisher };
    const record = { format, revision, signedOfficially, agreed, suspended: false };
    return {
      installation: {
        ...identity,
        ...record,
        executables: executablesIn(source.files),
        origin: originOf(from),
      },
      files: source.files,
      replaces,
      needsConsent:
        gainsInput(manifest, current?.manifest) || needsConsent(candidate, replaces, added),
      request: {
        ...identity,
        description,
        icon: inlineIcon(icon, source.files),
        signature,
        replaces: replaces?.version,
        permissions: describeForConsent(agreed, present, added),
        warnings: await warningsAbout(candidate, replaces, store),
      },
    };
  }

  /** All or nothing. It fails if another install has changed this package since the plan. */
  async commit({ installation, files, replaces }: InstallPlan): Promise<InstalledPackage> {
    await this.#store.put(installation, files, replaces);
    const installed = await this.#store.get(installation.identifier);
    // Its compiled code is kept, so that the first use does not wait for esbuild.
    if (installed.manifest.main !== undefined) await installed.compileMain();
    return installed;
  }
}
