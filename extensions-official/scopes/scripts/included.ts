import type { Scan } from "../listing.ts";
import { baseName, folderInside } from "../paths.ts";
import { emptyIfMissing, readSmallFile } from "../project-files.ts";

const MAX_FILES = 100;
/** Makefiles often include one. It has no targets, and its values are never read. */
const DOTENV = /(?:^|\.)env(?:\.(?!mk$)|$)/;

/** The project's files that a path names. Its last part may have one `*`. */
async function filesNamed({ tabext, root }: Scan, written: string): Promise<string[]> {
  const path = folderInside(root, written);
  if (!path) return [];
  const pattern = baseName(path);
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return [path];
  const folder = path.slice(0, -pattern.length);
  const entries = await tabext.files.list(`${root}/${folder}`).catch(emptyIfMissing);
  return entries
    .filter(({ name }) => name.startsWith(start) && name.endsWith(end))
    .map(({ name }) => folder + name)
    .sort();
}

/** The texts of a file and of all that it includes from the project, by their relative paths. */
export async function readWithIncluded(
  scan: Scan,
  file: string,
  includesOf: (text: string) => string[],
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const wanted = new Set([file]);
  for (const path of wanted) {
    if (texts.size === MAX_FILES) break;
    const text = (await readSmallFile(scan.tabext.files, `${scan.root}/${path}`)) ?? "";
    texts.set(path, text);
    for (const written of includesOf(text).slice(0, MAX_FILES)) {
      const paths = await filesNamed(scan, written);
      for (const each of paths) if (!DOTENV.test(baseName(each))) wanted.add(each);
    }
  }
  return texts;
}
