// For the config that a PopClip module exports when it runs, which has no file and no lines.
import { TabextError } from "@tabext/sdk";
import type { Config } from "../manifest/config.ts";
import { checkExpandedSize, type Dictionary } from "../manifest/document.ts";
import { userLanguage } from "../manifest/languages.ts";
import { NormalizedConfig } from "../manifest/normalize.ts";
import { readOptions } from "../manifest/options.ts";
import type { Reporter } from "../manifest/read-context.ts";
import type { OptionDeclaration } from "../package.ts";

const THROWING_REPORTER: Reporter = {
  warn: () => undefined,
  fail(_path, message) {
    throw new TabextError("invalid", message);
  },
};

/** Gives canonical keys and strings in the user's language. It validates nothing. */
export function normalizeExports(exported: Dictionary): Dictionary {
  checkExpandedSize(exported);
  const document = { value: exported, locate: () => undefined };
  return new NormalizedConfig(document, userLanguage()).value as Dictionary;
}

/** Takes a list of options in any spelling. Throws `invalid`. */
export async function readExportedOptions(options: unknown): Promise<OptionDeclaration[]> {
  const config = normalizeExports({ name: "module", options });
  const mismatch = (await import("../manifest/validate.ts")).configMismatch(config);
  if (mismatch) THROWING_REPORTER.fail([], `"${mismatch.path.join(".")}" ${mismatch.complaint}.`);
  return readOptions((config as Config).options ?? [], THROWING_REPORTER);
}
