import { readDocuments } from "./documents.ts";
import type { Listing } from "./listing.ts";
import { firstHeading } from "./markdown.ts";
import { insertedPath } from "./paths.ts";
import { rootNames } from "./project-files.ts";
import type { Trees } from "./tree.ts";

const DOC_FILE = /(?:^|\/)(?:README|AGENTS|CLAUDE)\.md$/i;

export function docListing(trees: Trees): Listing {
  return {
    source: "docs",
    category: "docs",

    async list(scan) {
      // Many projects keep their CLAUDE.md out of git, so the root counts even where ignored.
      const groups = await Promise.all([rootNames(scan), trees.of(scan).paths()]);
      const paths = groups.flatMap((group) => group.filter((path) => DOC_FILE.test(path)));
      const documents = await readDocuments(scan.tabext.files, scan.root, paths);
      return documents.map(({ path, text }) => ({
        key: path,
        description: firstHeading(text),
        text: insertedPath(path, scan.settings),
        kind: "doc",
      }));
    },

    watch: async (scan, onChange) => [await trees.of(scan).watch(onChange, DOC_FILE)],
  };
}
