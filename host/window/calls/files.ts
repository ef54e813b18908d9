import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import { createReadStream } from "node:fs";
import { mkdir, readdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Host } from "../../app/host.ts";
import type { Dialogs } from "../../extensions/dialogs.ts";
import type { Surface } from "../../extensions/frontend.ts";
import { loadPackage } from "../../packages/load.ts";
import { contribFolder } from "../../packages/official.ts";
import { looksLikeSnippet } from "../../packages/snippet/marker.ts";
import { hasPackageName } from "../../packages/source.ts";
import { withScratchFolder } from "../../storage/temporary-files.ts";
import { installPackage } from "../../tasks/install.ts";
import { findImports, importPaths } from "../../tasks/open-files.ts";
import type { ExtensionEntry } from "../protocol/window.ts";
import type { Handlers } from "../server/page-link.ts";
import type { WindowContext } from "./context.ts";
import { extensionEntry } from "./overview.ts";

/** A snippet's header comes first. */
const HEADER_BYTES = 4096;

let bundled: Promise<(ExtensionEntry & { path: string })[]> | undefined;

async function readBundled(): Promise<(ExtensionEntry & { path: string })[]> {
  const paths = (await readdir(contribFolder())).map((name) => join(contribFolder(), name));
  return Promise.all(
    paths.map(async (path) => ({ ...extensionEntry(await loadPackage(path)), path })),
  );
}

/** Asks, installs, and tells how it went. */
export async function install(host: Host, path: string, dialogs: Dialogs): Promise<void> {
  try {
    const consent: Dialogs["consent"] = (request) => dialogs.consent(request);
    const installed = await installPackage(host.store, { path }, { consent, alwaysAsk: true });
    if (!installed) return;
    dialogs.notify({ severity: "success", title: installed.manifest.name, message: "Installed." });
  } catch (error) {
    const message = messageOf(error).replaceAll(path, basename(path));
    dialogs.notify({ severity: "error", title: `${basename(path)} was not installed`, message });
  }
}

async function isPackage(path: string): Promise<boolean> {
  if (hasPackageName(path)) return true;
  if (!(await stat(path)).isFile()) return false;
  return looksLikeSnippet(
    decodeText(await buffer(createReadStream(path, { end: HEADER_BYTES - 1 }))),
  );
}

/** Installs each package among them, and imports the rest. */
export async function openPaths(
  host: Host,
  paths: readonly string[],
  surface: Surface,
): Promise<void> {
  const others: string[] = [];
  for (const path of paths) {
    if (await isPackage(path)) await install(host, path, surface.dialogs);
    else others.push(path);
  }
  if (others.length > 0) await importPaths(host, others, surface);
}

/** A browser gives a file's content and not its place, so it is opened as a copy. */
async function openUploads(
  host: Host,
  files: readonly { path: string; base64: string }[],
  surface: Surface,
): Promise<void> {
  await withScratchFolder(async (folder) => {
    for (const { path, base64 } of files) {
      if (path.split("/").some((part) => /^\.{0,2}$/.test(part))) {
        throw new TabextError("invalid", `"${path}" is no name for a file.`);
      }
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), base64, "base64");
    }
    const paths = (await readdir(folder)).map((name) => join(folder, name));
    await openPaths(host, paths, surface);
  });
}

/** The calls that bring something in: a bundled extension, a dropped file, another app's data. */
export function fileCalls({ host, surface }: WindowContext): Handlers {
  const isInstalled = ({ identifier }: ExtensionEntry): boolean =>
    host.registry.installed.some(({ manifest }) => manifest.identifier === identifier);
  return {
    gallery: async () => (await (bundled ??= readBundled())).filter((entry) => !isInstalled(entry)),
    async installFromGallery({ extension }) {
      const entry = (await bundled)?.find(({ identifier }) => identifier === extension);
      if (entry) await install(host, entry.path, (await surface).dialogs);
    },
    openFiles: async (files) => openUploads(host, files, await surface),
    importPath: async ({ path }) => importPaths(host, [path], await surface),
    findImports: () => findImports(host),
  };
}
