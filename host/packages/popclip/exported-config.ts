// For the config that a PopClip module exports when it runs, which has no file and no lines.
import { TabextError } from "@tabext/sdk";
import type { Action } from "../action.ts";
import type { Config } from "../manifest/config.ts";
import { checkExpandedSize, type Dictionary, type Reporter } from "../manifest/document.ts";
import { userLanguage } from "../manifest/languages.ts";
import { NormalizedConfig } from "../manifest/normalize.ts";
import { readOptions } from "../manifest/options.ts";
import type { Manifest, OptionDeclaration, PackageFiles } from "../package.ts";
import { Fields } from "./fields.ts";
import { readAction } from "./read-action.ts";
import { checkActionCount } from "./read-actions.ts";

function refuse(message: string): never {
  throw new TabextError("invalid", message);
}

const OPTIONS_REPORTER: Reporter = { warn: () => undefined, fail: (_path, cause) => refuse(cause) };
const ACTIONS_REPORTER: Reporter = {
  warn: () => undefined,
  fail: (path, cause) => refuse(`${path.join(".")}: ${cause}`),
};

/** Gives canonical keys and strings in the user's language. It validates nothing. */
function normalizeExports(exported: Dictionary): Dictionary {
  checkExpandedSize(exported);
  const document = { value: exported, locate: () => undefined };
  return new NormalizedConfig(document, userLanguage()).value as Dictionary;
}

/** Takes a list of options in any spelling. Throws `invalid`. */
export async function readExportedOptions(options: unknown): Promise<OptionDeclaration[]> {
  const config = normalizeExports({ name: "module", options });
  const mismatch = (await import("../manifest/validate.ts")).configMismatch(config);
  if (mismatch) refuse(`"${mismatch.path.join(".")}" ${mismatch.complaint}.`);
  return readOptions((config as Config).options ?? [], OPTIONS_REPORTER);
}

/** Reads the actions that a package's code describes. Those of a submenu inherit nothing. */
export function readProvidedActions(
  described: unknown,
  owner: { manifest: Manifest; files: PackageFiles },
  options: { inherit: boolean },
): Action[] {
  const { manifest, files } = owner;
  const root = new Fields(normalizeExports({ actions: described }), [], {}, ACTIONS_REPORTER);
  const defaults = options.inherit ? manifest.actions.provided?.defaults : undefined;
  const origin = { ...manifest, main: undefined, files, popclipVersion: undefined, fromCode: true };
  const actions = root.children("actions", defaults).map((fields) => readAction(fields, origin));
  checkActionCount(root, actions);
  return actions;
}
