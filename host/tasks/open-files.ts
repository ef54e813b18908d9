import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import { createReadStream } from "node:fs";
import { mkdir, readdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import * as v from "valibot";
import { type ContributedCommand, listCommands, runCommand } from "../contributions/commands.ts";
import type { Dialogs } from "../extensions/dialogs.ts";
import type { Frontend } from "../extensions/frontend.ts";
import type { Registry } from "../extensions/registry.ts";
import type { Origin } from "../install/state.ts";
import type { PackageStore } from "../install/store.ts";
import { withScratchFolder } from "../os/scratch-folder.ts";
import { looksLikeSnippet } from "../packages/snippet/marker.ts";
import { hasPackageName } from "../packages/source.ts";
import { family } from "../os/current-family.ts";
import { installPackage } from "./install.ts";

/** A snippet's header comes first. */
const HEADER_BYTES = 4096;

export interface OpeningParts {
  store: PackageStore;
  registry: Registry;
}

const Places = v.fallback(v.array(v.object({ name: v.string(), path: v.string() })), []);

function importCommand(parts: OpeningParts): ContributedCommand | undefined {
  return listCommands(parts.registry).find(({ role }) => role === "import");
}

/** Hands files to the extension that imports, and shows its report. */
export async function importPaths(
  parts: OpeningParts,
  paths: readonly string[],
  frontend: Frontend,
): Promise<void> {
  const command = importCommand(parts);
  if (!command) throw new TabextError("unavailable", "No extension that imports is enabled.");
  const { from } = command.extension.owner;
  const cancel = new AbortController();
  const hideProgress = frontend.dialogs.showProgress("Importing", undefined, () => cancel.abort());
  const options = { invocation: { frontend }, signal: cancel.signal };
  const running = runCommand(command, { from: "window", paths }, options);
  const { message = "Done.", failed } = await running.finally(hideProgress);
  const withoutFolders = paths.reduce(
    (text, path) => text.replaceAll(path, basename(path)),
    message,
  );
  const [summary = "", ...details] = withoutFolders
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (details.length === 0) {
    const severity = failed ? "error" : "success";
    return frontend.dialogs.notify({ severity, title: from, message: summary });
  }
  await frontend.dialogs.confirm({ from, title: summary, details, isReport: true });
}

/** What that extension has found to import on this machine. */
export async function findImports(parts: OpeningParts): Promise<v.InferOutput<typeof Places>> {
  const importer = importCommand(parts)?.extension;
  const find = listCommands(parts.registry).find(
    ({ role, extension }) => role === "find-imports" && extension === importer,
  );
  return v.parse(Places, find && (await runCommand(find, { from: "window" })).value);
}

/** Asks, installs, and tells how it went. */
export async function offerPackage(
  parts: OpeningParts,
  source: { path: string; origin?: Origin | undefined },
  dialogs: Dialogs,
): Promise<void> {
  const { path } = source;
  try {
    const consent: Dialogs["consent"] = (request) => dialogs.consent(request);
    const installed = await installPackage(parts.store, source, { consent, alwaysAsk: true });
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
  const header = await buffer(createReadStream(path, { end: HEADER_BYTES - 1 }));
  return looksLikeSnippet(decodeText(header));
}

/** Installs each package among them, and imports the rest. */
export async function openPaths(
  parts: OpeningParts,
  paths: readonly string[],
  frontend: Frontend,
  origin?: Origin,
): Promise<void> {
  const others: string[] = [];
  for (const path of paths) {
    if (await isPackage(path)) await offerPackage(parts, { path, origin }, frontend.dialogs);
    else others.push(path);
  }
  if (others.length > 0) await importPaths(parts, others, frontend);
}

/** A browser gives a file's content and not its place, so it is opened as a copy. */
export async function openUploads(
  parts: OpeningParts,
  files: readonly { path: string; base64: string }[],
  frontend: Frontend,
): Promise<void> {
  await withScratchFolder(async (folder) => {
    for (const { path, base64 } of files) {
      if (path.split("/").some((part) => /^\.{0,2}$/.test(part) || !family.paths.holdsName(part))) {
        throw new TabextError("invalid", `"${path}" is no name for a file.`);
      }
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), base64, "base64");
    }
    const paths = (await readdir(folder)).map((name) => join(folder, name));
    await openPaths(parts, paths, frontend, { type: "dropped" });
  });
}
