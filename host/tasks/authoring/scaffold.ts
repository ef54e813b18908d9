import { codeOf, TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { buildPath } from "../../os/paths.ts";

export const TEMPLATES = {
  macro: "a {macro} written in TypeScript, and a snippet that uses it",
  pack: "snippets, with no code",
  scope: "an @scope in the popup",
  action: "a button in the bar over selected text",
};

export type Template = keyof typeof TEMPLATES;

/** A dot-folder, so that it is never packed. */
const SDK_FOLDER = ".tabext-sdk";

const TSCONFIG = {
  compilerOptions: {
    target: "ES2023",
    lib: ["ES2023", "DOM"],
    module: "ESNext",
    moduleResolution: "Bundler",
    types: [],
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    paths: {
      "@tabext/sdk": [`./${SDK_FOLDER}/index.d.ts`],
      "@tabext/sdk/*": [`./${SDK_FOLDER}/*/index.d.ts`],
    },
  },
};

function copySdk(folder: string): Promise<void> {
  return cp(buildPath("authoring", "sdk"), join(folder, SDK_FOLDER), { recursive: true });
}

/** Brings the typings and the schema of a folder made by `new` up to this Tabext's. */
export async function refreshSdk(folder: string): Promise<void> {
  // Editors miss them, but nothing else does, so a read-only folder is no failure.
  if (existsSync(join(folder, SDK_FOLDER))) await copySdk(folder).catch(() => undefined);
}

function namesFor(folder: string): { name: string; identifier: string } {
  const base = basename(resolve(folder)).replace(/\.tabext$/i, "");
  const name = base.replace(/[-_\s]+/g, " ").trim() || "Extension";
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return {
    name: name.charAt(0).toUpperCase() + name.slice(1),
    identifier: `com.example.${words?.join("-") ?? "extension"}`,
  };
}

async function makeEmptyFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    const isFile = codeOf(error) === "EEXIST" || codeOf(error) === "ENOTDIR";
    throw isFile ? new TabextError("invalid", `${folder} is a file, or lies in one.`) : error;
  });
  const inTheWay = (await readdir(folder)).find((name) => !name.startsWith("."));
  if (inTheWay !== undefined) {
    throw new TabextError(
      "invalid",
      `${folder} is not empty: it has ${inTheWay}. Name a new folder.`,
    );
  }
}

/** Fills a new or empty folder with a working extension. */
export async function scaffold(folder: string, template: Template): Promise<{ name: string }> {
  await makeEmptyFolder(folder);
  const { name, identifier } = namesFor(folder);
  const source = buildPath("authoring", "templates", template);
  for (const file of await readdir(source)) {
    const text = (await readFile(join(source, file), "utf8"))
      .replace(/^identifier: IDENTIFIER$/m, `identifier: ${identifier}`)
      .replace(/^name: NAME$/m, () => `name: ${JSON.stringify(name)}`);
    await writeFile(join(folder, file), text);
  }
  await writeFile(join(folder, "tsconfig.json"), `${JSON.stringify(TSCONFIG, undefined, 2)}\n`);
  await copySdk(folder);
  return { name };
}
