import { type Files, TabextError } from "@tabext/sdk";
import compareVersions from "semver/functions/compare.js";
import { fileNameOf, folderOf } from "./reading/file.ts";

const MAX_FILES = 20_000;
const MAX_DEPTH = 10;

const IMPORTABLE =
  /\.(?:ya?ml|json|code-snippets|csv|tsv|toml|plist|textexpander|alfredsnippets)$/i;
/** What describes a package or a collection, and Finder's litter. */
const COMPANION = /^(?:_manifest\.yml|_pkgsource\.yml|info\.plist|\._.*)$/;
const YAML = /\.ya?ml$/i;
const VERSIONED = /^(.*)\/(\d+\.\d+\.\d+)\/_manifest\.yml$/;

/** In the hub's layout, the folders of each package's older versions. */
function supersededFolders(paths: readonly string[]): string[] {
  const releases = paths.flatMap((path) => {
    const [, name, version] = VERSIONED.exec(path) ?? [];
    return name && version ? { name, version } : [];
  });
  const isOlder = ({ name, version }: (typeof releases)[number]): boolean =>
    releases.some(
      (other) => other.name === name && compareVersions(other.version, version, true) > 0,
    );
  return releases.filter(isOlder).map(({ name, version }) => `${name}/${version}/`);
}

/** The files under a folder that may hold snippets. */
export async function filesUnder(files: Files, folder: string): Promise<string[]> {
  const found = await files.walk(folder, { depth: MAX_DEPTH, ignore: [".git", "node_modules"] });
  const all = found.map((path) => `${folder}/${path}`).sort();
  const candidates = all.filter((path) => IMPORTABLE.test(path));
  if (candidates.length > MAX_FILES) {
    throw new TabextError("limit", `${folder} has more than 20,000 files to look at.`);
  }
  const superseded = supersededFolders(candidates);
  const packages = new Set(
    candidates.filter((path) => /\/(?:_manifest|package)\.yml$/.test(path)).map(folderOf),
  );

  return candidates.filter((path) => {
    const name = fileNameOf(path);
    if (COMPANION.test(name) || superseded.some((older) => path.startsWith(older))) return false;
    // Beside espanso's match files, other data belongs to their scripts.
    return YAML.test(name) || !(packages.has(folderOf(path)) || path.includes("espanso/match/"));
  });
}
