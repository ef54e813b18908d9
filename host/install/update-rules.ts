import isOlder from "semver/functions/lt.js";
import type { Inspected } from "../packages/inspect.ts";
import { refuse } from "../packages/package-error.ts";
import type { Manifest } from "../packages/package.ts";
import type { Installation } from "./state.ts";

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
export function originWarnings(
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
