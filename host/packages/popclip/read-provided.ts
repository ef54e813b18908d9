import { TabextError } from "@tabext/sdk";
import type { Action } from "../action.ts";
import type { Reporter } from "../manifest/read-context.ts";
import type { Manifest, PackageFiles } from "../package.ts";
import { normalizeExports } from "./exported-config.ts";
import { Fields } from "./fields.ts";
import { readAction } from "./read-action.ts";
import { checkActionCount } from "./read-actions.ts";

const REPORTER: Reporter = {
  warn: () => undefined,
  fail(path, message) {
    throw new TabextError("invalid", `${path.join(".")}: ${message}`);
  },
};

/** Reads the actions that a package's code describes. Those of a submenu inherit nothing. */
export function readProvidedActions(
  described: unknown,
  owner: { manifest: Manifest; files: PackageFiles },
  options: { inherit: boolean },
): Action[] {
  const { manifest, files } = owner;
  const root = new Fields(normalizeExports({ actions: described }), [], {}, REPORTER);
  const defaults = options.inherit ? manifest.actions.provided?.defaults : undefined;
  const origin = { ...manifest, main: undefined, files, popclipVersion: undefined, fromCode: true };
  const actions = root.children("actions", defaults).map((fields) => readAction(fields, origin));
  checkActionCount(root, actions);
  return actions;
}
