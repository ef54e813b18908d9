import { existsSync } from "node:fs";
import type { Inspected } from "../packages/inspect.ts";
import { describeProblem } from "../packages/package-error.ts";
import type { Manifest, Package } from "../packages/package.ts";
import { describePermission } from "../permissions/describe.ts";
import { actionWarnings } from "../permissions/warnings.ts";
import type { Installation } from "./state.ts";
import type { PackageStore } from "./store.ts";
import { originWarnings } from "./update-rules.ts";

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
