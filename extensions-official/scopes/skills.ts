import type { Item } from "@tabext/sdk";
import { type Document, frontMatter, readDocuments } from "./documents.ts";
import type { Listing, Scan } from "./listing.ts";
import { baseName, emptyIfMissing } from "./project-files.ts";
import type { Trees } from "./tree.ts";

const SKILL_FILE = /(?:^|\/)SKILL\.md$/i;

/** Where agents keep skills, in a project (often ignored by git) and in the home folder. */
const SKILL_FOLDERS = [".claude/skills", ".agents/skills", ".codex/skills"];

function skillFolders({ root }: Scan): { shown: string; path: string }[] {
  return SKILL_FOLDERS.flatMap((folder) => [
    { shown: folder, path: `${root}/${folder}` },
    { shown: `~/${folder}`, path: `~/${folder}` },
  ]);
}

/** Looks at each entry by itself, since an installed skill is often a link to a folder. */
async function installedSkills(scan: Scan): Promise<string[]> {
  const { files } = scan.tabext;
  const paths: string[] = [];
  for (const { shown, path } of skillFolders(scan)) {
    for (const { name, type } of await files.list(path).catch(emptyIfMissing)) {
      const isSkill = type !== "file" && (await files.stat(`${path}/${name}/SKILL.md`));
      if (isSkill) paths.push(`${shown}/${name}/SKILL.md`);
    }
  }
  return paths;
}

function skillItem({ path, text }: Document, root: string): Item {
  const fields = frontMatter(text);
  const folder = baseName(`${root}/${path}`.replace(SKILL_FILE, ""));
  return {
    key: fields.get("name") || folder,
    description: fields.get("description"),
    // Every skill's file has the same name, so `filenameOnly` does not apply.
    text: path,
    kind: "skill",
    badge: "AI skill",
  };
}

export function skillListing(trees: Trees): Listing {
  return {
    source: "skills",
    category: "skills",

    async list(scan) {
      const groups = await Promise.all([trees.of(scan).paths(), installedSkills(scan)]);
      const paths = groups.flatMap((group) => group.filter((path) => SKILL_FILE.test(path)));
      const documents = await readDocuments(scan, paths);
      return documents.map((document) => skillItem(document, scan.root));
    },

    watch(scan, onChange) {
      const installed = skillFolders(scan).map(({ path }) =>
        scan.tabext.files.watch(path, onChange, { recursive: true, depth: 1 }),
      );
      return Promise.all([trees.of(scan).watch(onChange, SKILL_FILE), ...installed]);
    },
  };
}
