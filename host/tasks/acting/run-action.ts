import { type App, TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import type { ActionService } from "../../contributions/actions/action-service.ts";
import {
  RECORDED_PERMISSIONS,
  type RecordedEffect,
  Recording,
} from "../../contributions/actions/recording.ts";
import { isRunnable } from "../../contributions/actions/target.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Frontend } from "../../extensions/frontend.ts";
import type { Registry } from "../../extensions/registry.ts";
import { describeForConsent } from "../../install/consent.ts";
import type { PackageStore } from "../../install/store.ts";
import { isPath } from "../../os/paths.ts";
import { withScratchFolder } from "../../os/scratch-folder.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Package } from "../../packages/package.ts";
import { whyNotHere } from "../../packages/runs-here.ts";
import { actionWarnings } from "../../permissions/describe.ts";
import { permissionsOf } from "../../permissions/implied.ts";
import type { SecretStore } from "../../storage/secret-store.ts";
import { chooseAction } from "./choose-action.ts";

export interface ActingParts {
  actions: ActionService;
  registry: Registry;
  store: PackageStore;
  secrets: SecretStore;
  frontend(): Frontend;
}

export interface ActionRequest {
  text: string;
  /** An index, an identifier or a title. Default: the first that fits. */
  action?: string | undefined;
  html?: string | undefined;
  clipboard?: string | undefined;
  app?: App | undefined;
  signal?: AbortSignal | undefined;
}

/** Runs an action for real, and gives what it would have done on the desktop. */
export async function runAction(
  parts: ActingParts,
  extension: Extension,
  request: ActionRequest,
): Promise<RecordedEffect[]> {
  const { text, html, app, clipboard = "", signal = new AbortController().signal } = request;
  const selected = { text, app, page: undefined, editable: true };
  const offer = await chooseAction(parts.actions, extension, selected, request.action);
  const target = new Recording(parts.frontend().dialogs, {
    selection: { text, html },
    clipboard,
  });
  // All that a label does is to show its title.
  await (isRunnable(offer.action)
    ? parts.actions.run(offer, target, signal)
    : target.show(offer.title));
  if (target.failed) throw new TabextError("failed", `"${offer.title}" reported a failure.`);
  return target.recorded;
}

async function requireConsent(parts: ActingParts, loaded: Package): Promise<void> {
  const { manifest, signature, publisher, problems } = loaded;
  if (signature === "invalid") {
    throw new TabextError("denied", problems.map(describeProblem).join("\n"));
  }
  const [obstacle] = whyNotHere(manifest.actions);
  if (obstacle) {
    throw new TabextError("unavailable", `${manifest.name} cannot run here. ${obstacle}`);
  }
  const permissions = permissionsOf(manifest, parts.registry.installed);
  if (permissions.every((permission) => RECORDED_PERMISSIONS.includes(permission))) return;
  const agrees = await parts.frontend().dialogs.consent({
    ...manifest,
    signature,
    publisher,
    replaces: undefined,
    permissions: describeForConsent(permissions, parts.registry.installed),
    warnings: actionWarnings(manifest),
  });
  if (!agrees) throw new TabextError("cancelled", "Nothing was run.");
}

/** Lends `work` an installed extension, or with consent a package that is loaded only for this. */
export async function withExtension(
  parts: ActingParts,
  target: string,
  work: (extension: Extension) => Promise<void>,
): Promise<void> {
  const { registry, store, secrets } = parts;
  const isIdentifier = registry.find(target) !== undefined || !existsSync(target);
  if (isIdentifier && !isPath(target)) return work(registry.get(target));

  const { loadPackage } = await import("../../packages/load.ts");
  const loaded = await loadPackage(target, { trust: await store.trust() });
  await requireConsent(parts, loaded);
  await withScratchFolder(async (dataFolder) => {
    await work(await registry.adopt(loaded, dataFolder)).finally(() =>
      secrets.eraseAll(dataFolder),
    );
  });
}
