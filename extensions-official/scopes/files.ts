import type { Listing, Scan } from "./listing.ts";
import { emptyIfMissing, insertedPath, isInsertable, resolveInside } from "./project-files.ts";
import { type Trees, walkOptions } from "./tree.ts";

function includedFolders({ root, settings }: Scan): string[] {
  return settings.includePaths.flatMap((folder) => resolveInside(root, "", folder) ?? []);
}

async function includedFiles(scan: Scan, folder: string): Promise<string[]> {
  const { files } = scan.tabext;
  const path = `${scan.root}/${folder}`;
  if ((await files.stat(path))?.type === "file") return [folder];
  const paths = await files.walk(path, walkOptions(scan, false)).catch(emptyIfMissing);
  return folder === "" ? paths : paths.map((each) => `${folder}/${each}`);
}

async function reportOutsideFolders({ tabext, root, settings }: Scan): Promise<void> {
  const problems = settings.includePaths
    .filter((folder) => resolveInside(root, "", folder) === undefined)
    .map((folder) => ({
      severity: "warning" as const,
      message: `include_paths: “${folder}” lies outside the project ${root}, so it is left out.`,
    }));
  await tabext.ui.setProblems("include_paths", problems);
}

export function fileListing(trees: Trees): Listing {
  return {
    source: "files",
    category: "files",

    async list(scan) {
      const included = includedFolders(scan).map((folder) => includedFiles(scan, folder));
      const groups = await Promise.all([trees.of(scan).paths(), ...included]);
      await reportOutsideFolders(scan);
      const paths = included.length > 0 ? [...new Set(groups.flat())] : groups[0];
      return paths.filter(isInsertable).map((path) => ({
        key: path,
        text: insertedPath(path, scan.settings),
        kind: "file",
      }));
    },

    watch(scan, onChange) {
      const options = { ...walkOptions(scan, false), recursive: true };
      const included = includedFolders(scan).map((folder) =>
        scan.tabext.files.watch(`${scan.root}/${folder}`, onChange, options),
      );
      return Promise.all([trees.of(scan).watch(onChange), ...included]);
    },
  };
}
