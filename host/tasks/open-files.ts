import { TabextError } from "@tabext/sdk";
import { basename } from "node:path";
import * as v from "valibot";
import type { Host } from "../app/host.ts";
import { type ContributedCommand, listCommands, runCommand } from "../contributions/commands.ts";
import type { Surface } from "../extensions/frontend.ts";

const Places = v.fallback(v.array(v.object({ name: v.string(), path: v.string() })), []);

function importCommand(host: Host): ContributedCommand | undefined {
  return listCommands(host.registry).find(({ role }) => role === "import");
}

/** Hands files to the extension that imports, and shows its report. */
export async function importPaths(
  host: Host,
  paths: readonly string[],
  surface: Surface,
): Promise<void> {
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

/** What that extension has found to import on this machine. */
export async function findImports(host: Host): Promise<v.InferOutput<typeof Places>> {
  const importer = importCommand(host)?.extension;
  const find = listCommands(host.registry).find(
    ({ role, extension }) => role === "find-imports" && extension === importer,
  );
  return v.parse(Places, find && (await runCommand(find, { from: "window" })).value);
}
