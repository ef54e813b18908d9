import { TabextError } from "@tabext/sdk";
import { normalizeExports } from "../config/exported-config.ts";
import type { Reporter } from "../config/read-context.ts";
import type { Manifest, PackageFiles } from "../manifest.ts";
import { type Action, flattenActions } from "./action.ts";
import { Fields } from "./fields.ts";
import { readAction } from "./read-action.ts";
import { MAX_ACTIONS } from "./read-actions.ts";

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
  if (flattenActions(actions).length > MAX_ACTIONS) {
    root.fail("actions", `A package may have at most ${MAX_ACTIONS} actions.`);
  }
  return actions;
}
