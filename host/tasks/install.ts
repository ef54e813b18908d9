import { existsSync } from "node:fs";
import { forgetUsage } from "../contributions/usage.ts";
import type { ConsentRequest } from "../extensions/dialogs.ts";
import type { Installation } from "../install/state.ts";
import { PackageStore } from "../install/store.ts";
import {
  gainsInput,
  needsConsent,
  originWarnings,
  refuseOtherKey,
} from "../install/update-rules.ts";
import { compileAll } from "../packages/compile/package-code.ts";
import { inlineIcon } from "../packages/icons.ts";
import { inspect, type Inspected } from "../packages/inspect.ts";
import { describeProblem, refuse } from "../packages/package-error.ts";
import type { InstalledPackage, Manifest } from "../packages/package.ts";
import { inSource, readSnippetSource, readSource } from "../packages/source.ts";
import { describePermission } from "../permissions/describe.ts";
import { permissionsOf } from "../permissions/implied.ts";
import { addedPermissions } from "../permissions/permission.ts";
import { actionWarnings } from "../permissions/warnings.ts";
import { SecretStore } from "../storage/secret-store.ts";

/** A folder, an archive or a snippet file; or a snippet's text. */
export type InstallSource = { path: string } | { text: string | Uint8Array };

export interface InstallOptions {
  consent(request: ConsentRequest): Promise<boolean>;
  /** Asks about a signed update that brings nothing new too, as for a file that was opened. */
  alwaysAsk?: boolean | undefined;
}

const SHOWN_FAULTS = 5;
const INHERITS_DATA =
  "It takes over the data and secrets that an earlier package of this identifier left.";

/** A hotkey no longer reaches any app, and may be one that the user presses all day. */
function hotkeyWarnings({ commands }: Manifest): string[] {
  const hotkeys = commands.flatMap(({ hotkey }) => hotkey ?? []);
  return hotkeys.length === 0
    ? []
    : [`It takes over these keys in every app: ${hotkeys.join(", ")}.`];
}

async function warningsAbout(
  candidate: Inspected,
  previous: Installation | undefined,
  store: PackageStore,
): Promise<string[]> {
  const { manifest, publisher, problems, fileProblems } = candidate;
  const keyWasUntrusted = publisher !== undefined && (await store.wasUntrusted(publisher));
  // Only where the record of what is installed was lost, since uninstalling erases the data.
  const isInheriting = !previous && existsSync(store.dataFolder(manifest.identifier));
  const errors = problems.filter(({ severity }) => severity === "error");
  const faults = [...fileProblems, ...errors].slice(0, SHOWN_FAULTS);
  return [
    ...originWarnings(candidate, previous, keyWasUntrusted),
    ...(isInheriting ? [INHERITS_DATA] : []),
    ...actionWarnings(manifest),
    ...hotkeyWarnings(manifest),
    ...faults.map(describeProblem),
  ];
}

/** Gives `undefined` when the user declines. Throws when the package may not be installed. */
export async function installPackage(
  home: string,
  from: InstallSource,
  options: InstallOptions,
): Promise<InstalledPackage | undefined> {
  const store = new PackageStore(home);
  const source = "path" in from ? await readSource(from.path) : await readSnippetSource(from.text);
  const candidate = await inspect(source, await store.trust());
  const { manifest, signature, publisher, revision, signedOfficially } = candidate;
  const { identifier, name, version, format, description, icon } = manifest;

  const present = await store.list();
  if (present.some((each) => each.official && each.manifest.identifier === identifier)) {
    refuse(`${identifier} is part of Tabext, and is updated with it.`, { file: source.label });
  }
  const previous = await store.installation(identifier);
  if (previous) refuseOtherKey(candidate, previous);
  await inSource(source, () => compileAll(manifest, source.files));

  const agreed = permissionsOf(manifest, present);
  const current = present.find((each) => each.manifest.identifier === identifier);
  const added = previous ? addedPermissions(agreed, previous.agreed, current?.revoked ?? []) : [];
  const seesMore = gainsInput(manifest, current?.manifest);
  if (options.alwaysAsk || seesMore || needsConsent(candidate, previous, added)) {
    const consents = await options.consent({
      name,
      identifier,
      version,
      description,
      icon: inlineIcon(icon, source.files),
      signature,
      publisher,
      replaces: previous?.version,
      permissions: agreed.map((each) => ({
        text: describePermission(each, present),
        isNew: added.includes(each),
      })),
      warnings: await warningsAbout(candidate, previous, store),
    });
    if (!consents) return undefined;
  }

  const origin = { format, revision, publisher, signedOfficially };
  await store.put(
    { identifier, name, version, ...origin, agreed, suspended: false },
    source.files,
    previous,
  );
  const installed = await store.get(identifier);
  // Its compiled code is kept, so that the first use does not wait for esbuild.
  if (manifest.main !== undefined) await installed.compileMain();
  return installed;
}

/** Removes a package with its options, storage and secrets. */
export async function uninstallPackage(
  home: string,
  identifier: string,
): Promise<{ leavesSecrets: boolean }> {
  const [store, secrets] = [new PackageStore(home), new SecretStore()];
  let leavesSecrets = false;
  await store.uninstall(identifier, async () => {
    leavesSecrets = await secrets.hasUnreachable(store.dataFolder(identifier));
    await secrets.eraseAll(store.dataFolder(identifier));
  });
  await forgetUsage(home, identifier);
  return { leavesSecrets };
}
