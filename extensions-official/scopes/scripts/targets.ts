import { messageOf, TabextError } from "@tabext/sdk";
import { YAMLException } from "js-yaml";
import type { Listing } from "../listing.ts";
import { readSmallFile, rootNames, watchRoot } from "../project-files.ts";
import { justRecipes } from "./justfile.ts";
import { makeTargets } from "./makefile.ts";
import { commandItems, type Target } from "./target.ts";
import { taskfileTasks } from "./taskfile.ts";

function describeFault(path: string, error: unknown): string {
  if (error instanceof YAMLException) return `${path}:${error.mark.line + 1}: ${error.reason}.`;
  return `${path}: ${messageOf(error)}`;
}

/** `fileNames` are in the order in which the runner looks for them. It reads the first alone. */
function targetListing(
  runner: string,
  fileNames: readonly RegExp[],
  parse: (text: string) => Target[],
): Listing {
  const anyFileName = new RegExp(fileNames.map(({ source }) => source).join("|"), "i");
  return {
    source: runner,
    category: "scripts",

    async list(scan) {
      const names = await rootNames(scan);
      const [file] = fileNames.flatMap((pattern) => names.filter((name) => pattern.test(name)));
      if (!file) return [];
      const path = `${scan.root}/${file}`;
      const text = await readSmallFile(scan.tabext.files, path);
      try {
        return commandItems(runner, runner, parse(text ?? ""));
      } catch (error) {
        throw new TabextError("invalid", describeFault(path, error));
      }
    },

    watch: (scan, onChange) => watchRoot(scan, anyFileName, onChange),
  };
}

export const makeListing = targetListing(
  "make",
  [/^GNUmakefile$/, /^makefile$/, /^Makefile$/i],
  makeTargets,
);
export const justListing = targetListing("just", [/^\.?justfile$/i], justRecipes);
export const taskListing = targetListing(
  "task",
  [/^taskfile\.ya?ml$/i, /^taskfile\.dist\.ya?ml$/i],
  taskfileTasks,
);
