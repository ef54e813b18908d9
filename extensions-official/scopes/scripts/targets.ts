import { messageOf, TabextError } from "@tabext/sdk";
import { YAMLException } from "js-yaml";
import type { Listing, Scan } from "../listing.ts";
import { rootNames, watchRoot } from "../project-files.ts";
import { readWithIncluded } from "./included.ts";
import { justRecipes } from "./justfile.ts";
import { makeIncludes, makeTargets } from "./makefile.ts";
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
  includesOf: (text: string) => string[] = () => [],
): Listing {
  const anyFileName = new RegExp(fileNames.map(({ source }) => source).join("|"), "i");

  async function read(scan: Scan): Promise<Map<string, string>> {
    const names = await rootNames(scan);
    const [file] = fileNames.flatMap((pattern) => names.filter((name) => pattern.test(name)));
    return file ? readWithIncluded(scan, file, includesOf) : new Map();
  }

  return {
    source: runner,
    category: "scripts",

    async list(scan) {
      const targets = [...(await read(scan))].flatMap(([path, text]) => {
        try {
          return parse(text);
        } catch (error) {
          throw new TabextError("invalid", describeFault(`${scan.root}/${path}`, error));
        }
      });
      return commandItems(runner, runner, targets);
    },

    async watch(scan, onChange) {
      // A file that cannot be read is reported by `list`.
      const [, ...included] = (await read(scan).catch(() => new Map<string, string>())).keys();
      const watching = included.map((path) =>
        scan.tabext.files.watch(`${scan.root}/${path}`, onChange),
      );
      return [...(await watchRoot(scan, anyFileName, onChange)), ...(await Promise.all(watching))];
    },
  };
}

export const makeListing = targetListing(
  "make",
  [/^GNUmakefile$/, /^makefile$/, /^Makefile$/i],
  makeTargets,
  makeIncludes,
);
export const justListing = targetListing("just", [/^\.?justfile$/i], justRecipes);
export const taskListing = targetListing(
  "task",
  [/^taskfile\.ya?ml$/i, /^taskfile\.dist\.ya?ml$/i],
  taskfileTasks,
);
