import { existsSync } from "node:fs";
import isOlder from "semver/functions/lt.js";
import type { Inspected } from "../packages/inspect.ts";
import { describeProblem, refuse } from "../packages/package-error.ts";
import type { Manifest, Package } from "../packages/package.ts";
import { actionWarnings, describePermission } from "../permissions/describe.ts";
import type { Installation } from "./state.ts";
import type { PackageStore } from "./store.ts";

export interface ConsentRequest {
  name: string;
  identifier: string;
  version: string;
  description?: string | undefined;
  icon?: string | undefined;
  signature: "trusted" | "untrusted" | "unsigned";
  publisher: string | undefined;
  /** The version that it would replace. */
  replaces: string | undefined;
  /** In plain words. `isNew` marks what an update adds. */
  permissions: readonly { text: string; isNew: boolean }[];
  warnings: readonly string[];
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

/** What the user should weigh before agreeing to an install. */
export async function warningsAbout(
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

export function describeForConsent(
  permissions: readonly string[],
  installed: readonly Package[],
  added: readonly string[] = [],
): ConsentRequest["permissions"] {
  return permissions.map((each) => ({
    text: describePermission(each, installed),
    isNew: added.includes(each),
  }));
}

function isDowngrade(candidate: Inspected, installed: Installation): boolean {
  return isOlder(candidate.manifest.version, installed.version);
}

/** A local rebuild makes a new official key, which must not lock anyone out of their data. */
function hasSameKey(candidate: Inspected, installed: Installation): boolean {
  if (installed.signedOfficially && candidate.signedOfficially) return true;
  return installed.publisher !== undefined && installed.publisher === candidate.publisher;
}

/** An update inherits storage and secrets, so no consent can waive this. */
export function refuseOtherKey(candidate: Inspected, installed: Installation): void {
  if (installed.publisher === undefined || hasSameKey(candidate, installed)) return;
  const found = candidate.publisher ? `signed by ${candidate.publisher}` : "unsigned";
  refuse(
    `An update must come from the same key. The installed ${installed.name} is signed by ` +
      `${installed.publisher}, and this one is ${found}. To replace it and lose its data, ` +
      `uninstall ${installed.identifier} first.`,
    { file: candidate.source.label },
  );
}

/** Only a key proves that an update is by the author whom the user has agreed to. */
export function needsConsent(
  candidate: Inspected,
  installed: Installation | undefined,
  newPermissions: readonly string[],
): boolean {
  if (!installed || installed.suspended || !hasSameKey(candidate, installed)) return true;
  return newPermissions.length > 0 || isDowngrade(candidate, installed);
}

/** It would newly see every selection, or take another hotkey. No permission shows either. */
export function gainsInput(next: Manifest, current: Manifest | undefined): boolean {
  if (next.actions.provided?.isDynamic && !current?.actions.provided?.isDynamic) return true;
  const held = new Set(current?.commands.map(({ hotkey }) => hotkey));
  return next.commands.some(({ hotkey }) => hotkey !== undefined && !held.has(hotkey));
}

/** What the user should weigh about a package's origin before agreeing. */
function originWarnings(
  candidate: Inspected,
  installed: Installation | undefined,
  keyWasUntrusted: boolean,
): string[] {
  const warnings: string[] = [];
  if (candidate.signature === "unsigned") {
    warnings.push(
      "This package is unsigned: nothing proves who wrote it, or that nobody has changed it. " +
        "Install it only if you trust where it came from.",
    );
  } else if (keyWasUntrusted) {
    warnings.push("You have withdrawn your trust from the key that signed this package.");
  } else if (candidate.signature === "untrusted" && !installed?.publisher) {
    warnings.push("You have not trusted this key. Compare its fingerprint with the publisher's.");
  }
  if (installed && !hasSameKey(candidate, installed)) {
    warnings.push(
      `It takes over the options, data and secrets of the installed ${installed.name}, ` +
        "and nothing proves that the two have the same author.",
    );
  }
  if (installed && isDowngrade(candidate, installed)) {
    const { version } = candidate.manifest;
    warnings.push(`This is a downgrade, from version ${installed.version} to ${version}.`);
  }
  return warnings;
}
