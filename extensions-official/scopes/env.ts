import { variableNames } from "./dotenv.ts";
import type { Listing } from "./listing.ts";
import { readSmallFile, rootNames, watchRoot } from "./project-files.ts";

/** `.env`, `.env.local` and `staging.env`, but no editor's swap file. */
const ENV_FILE = /^\.env\.(?!.*sw[a-p]$)|\.env$/i;

export const envListing: Listing = {
  source: "env",
  category: "scripts",

  async list(scan) {
    const filesByVariable = new Map<string, string[]>();
    for (const file of (await rootNames(scan)).filter((name) => ENV_FILE.test(name))) {
      const text = await readSmallFile(scan.tabext.files, `${scan.root}/${file}`);
      for (const name of variableNames(text ?? "")) {
        filesByVariable.set(name, [...(filesByVariable.get(name) ?? []), file]);
      }
    }
    return [...filesByVariable].map(([name, files]) => ({
      key: name,
      description: files.join(", "),
      text: name,
      kind: "variable",
    }));
  },

  watch: (scan, onChange) => watchRoot(scan, ENV_FILE, onChange),
};
