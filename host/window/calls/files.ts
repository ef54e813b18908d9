import { readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Frontend } from "../../extensions/frontend.ts";
import { contribFolder } from "../../packages/official.ts";
import {
  findImports,
  importPaths,
  offerPackage,
  type OpeningParts,
  openUploads,
} from "../../tasks/open-files.ts";
import type { ExtensionEntry } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import { extensionEntry } from "./overview.ts";

let bundled: Promise<(ExtensionEntry & { path: string })[]> | undefined;

async function readBundled(): Promise<(ExtensionEntry & { path: string })[]> {
  // Reading packages takes much code, which most runs never need.
  const { loadPackage } = await import("../../packages/load.ts");
  const paths = (await readdir(contribFolder())).map((name) => join(contribFolder(), name));
  return Promise.all(
    paths.map(async (path) => ({ ...extensionEntry(await loadPackage(path)), path })),
  );
}

/** The calls that bring something in: a bundled extension, a dropped file, another app's data. */
export function fileCalls(parts: OpeningParts, frontend: Promise<Frontend>): Handlers {
  const isInstalled = ({ identifier }: ExtensionEntry): boolean =>
    parts.registry.installed.some(({ manifest }) => manifest.identifier === identifier);
  return {
    gallery: async () => (await (bundled ??= readBundled())).filter((entry) => !isInstalled(entry)),
    async installFromGallery({ extension }) {
      const entry = (await bundled)?.find(({ identifier }) => identifier === extension);
      const { dialogs } = await frontend;
      if (entry) await offerPackage(parts, { ...entry, origin: { type: "bundled" } }, dialogs);
    },
    openFiles: async (files) => openUploads(parts, files, await frontend),
    importPath: async ({ path }) => importPaths(parts, [path], await frontend),
    findImports: () => findImports(parts),
  };
}
