import type { Metafile } from "esbuild";
import { readdir, readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { buildPath, sourcePath } from "../os/paths.ts";
import { writeOutput } from "./output.ts";

interface LibraryManifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
  homepage?: string;
}

const INTRODUCTION = "Tabext's built files hold parts of these libraries, each under its licence.";
const RULE = `\n\n${"=".repeat(80)}\n`;
const LIBRARY_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third.?party)/i;

/** The folder of each library that this build has used, and a credit that its files lack. */
const libraries = new Map<string, string>();

/** Notes the library that a shipped file comes from, if it is not Tabext's own. */
export function noteLibrary(path: string, credit = ""): void {
  const folder = LIBRARY_FOLDER.exec(path)?.[0];
  if (folder !== undefined && !libraries.get(folder)) libraries.set(folder, credit);
}

export function noteLibraryFolder(folder: string): void {
  libraries.set(folder, "");
}

export function noteBundled({ outputs }: Metafile): void {
  for (const { inputs } of Object.values(outputs)) {
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
      if (bytesInOutput > 0 && !path.startsWith("(disabled)")) noteLibrary(path);
    }
  }
}

async function noticeOf([path, credit]: [string, string]): Promise<string> {
  const folder = resolve(sourcePath(), path);
  const read = async (name: string): Promise<string> =>
    (await readFile(join(folder, name), "utf8")).replaceAll("\r\n", "\n").trim();
  const manifest: LibraryManifest = JSON.parse(await read("package.json"));
  const { name, version, license, author, homepage } = manifest;

  const entries = await readdir(folder, { withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name));
  const texts = await Promise.all(files.map((file) => read(file.name)));
  if (texts.length === 0) {
    if (license === undefined) throw new Error(`${name} is bundled, but states no licence.`);
    const authorName = typeof author === "object" ? author.name : author;
    const origin = credit || [authorName, homepage].filter(Boolean).join(", ");
    texts.push(`Its package has no licence file.${origin && ` It is by ${origin}.`}`);
  }
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

/** Runs after every step, since it tells what they bundled. */
export async function writeNotices(): Promise<void> {
  const notices = new Set(await Promise.all(Array.from(libraries, noticeOf)));
  const text = [INTRODUCTION, ...[...notices].sort()].join(RULE);
  await writeOutput(buildPath("THIRD-PARTY-NOTICES.txt"), `${text}\n`);
}
