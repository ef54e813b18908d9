import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import { createReadStream } from "node:fs";
import { mkdir, mkdtemp, readdir, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import * as v from "valibot";
import { looksLikeSnippet } from "../../extensions/actions/index.ts";
import { type ContributedCommand, listCommands, runCommand } from "../../extensions/commands.ts";
import type { Host } from "../../extensions/host.ts";
import type { Dialogs } from "../../extensions/presenter.ts";
import type { Surface } from "../../extensions/service.ts";
import { loadPackage } from "../../packages/load.ts";
import { contribFolder } from "../../packages/official.ts";
import type { ExtensionEntry } from "../../ui/protocol/window.ts";
import type { Handlers } from "../../ui/server/page-link.ts";
import { installPackage } from "../installer.ts";
import type { WindowContext } from "./context.ts";
import { extensionEntry } from "./overview.ts";

const PACKAGE_NAME = /\.(tabext|popclipextz?|popcliptxt)$/i;
/** A snippet's header comes first. */
const HEADER_BYTES = 4096;

const Places = v.fallback(v.array(v.object({ name: v.string(), path: v.string() })), []);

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
    const installed = await installPackage(host.home, { path }, { consent, alwaysAsk: true });
    if (!installed) return;
    await host.registry.reload();
    dialogs.notify({ severity: "success", title: installed.manifest.name, message: "Installed." });
  } catch (error) {
    const message = messageOf(error).replaceAll(path, basename(path));
    dialogs.notify({ severity: "error", title: `${basename(path)} was not installed`, message });
  }
}

function importCommand(host: Host): ContributedCommand | undefined {
  return listCommands(host.registry).find(({ role }) => role === "import");
}

async function importPaths(host: Host, paths: readonly string[], surface: Surface): Promise<void> {
  const command = importCommand(host);
  if (!command) throw new TabextError("unavailable", "No extension that imports is enabled.");
  const { from } = command.extension.owner;
  const cancel = new AbortController();
  const hideProgress = surface.dialogs.showProgress("Importing", undefined, () => cancel.abort());
  const options = { invocation: { surface }, signal: cancel.signal };
  const { message = "Done.", failed } = await runCommand(
    command,
    { from: "window", paths },
    options,
  ).finally(hideProgress);
  const withoutFolders = paths.reduce(
    (text, path) => text.replaceAll(path, basename(path)),
    message,
  );
  const [summary = "", ...details] = withoutFolders
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (details.length === 0) {
    return surface.dialogs.notify({
      severity: failed ? "error" : "success",
      title: from,
      message: summary,
    });
  }
  await surface.dialogs.confirm({ from, title: summary, details, isReport: true });
}

async function isPackage(path: string): Promise<boolean> {
  if (PACKAGE_NAME.test(path)) return true;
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
  const folder = await mkdtemp(join(tmpdir(), "tabext-drop-"));
  try {
    for (const { path, base64 } of files) {
      if (path.split("/").some((part) => /^\.{0,2}$/.test(part))) {
        throw new TabextError("invalid", `"${path}" is no name for a file.`);
      }
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), base64, "base64");
    }
    const names = await readdir(folder);
    await openPaths(
      host,
      names.map((name) => join(folder, name)),
      surface,
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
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
    async findImports() {
      const importer = importCommand(host)?.extension;
      const find = listCommands(host.registry).find(
        ({ role, extension }) => role === "find-imports" && extension === importer,
      );
      return v.parse(Places, find && (await runCommand(find, { from: "window" })).value);
    },
  };
}
