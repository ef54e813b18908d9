import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readFile, rm, rmdir } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { unlessMissing, writeAtomically } from "../../storage/atomic-write.ts";
import { findProgram } from "../find-program.ts";
import { buildPath, tabextHome, userConfigFolder } from "../paths.ts";
import { launcherFault, launcherScript, TIED_TO_ONE_NODE } from "../posix/launcher.ts";
import { runProgram } from "../programs.ts";
import type { SystemSetup } from "../setup.ts";
import {
  desktopEntry,
  execLine,
  isEmptyList,
  isSwitchedOff,
  withDefaults,
  withoutDefaults,
} from "./desktop-entry.ts";

const APP = "tabext.desktop";
const FILE_TYPES = [
  { type: "application/x-tabext", comment: "Tabext package", suffixes: ["tabext"] },
  {
    type: "application/x-popclip-extension",
    comment: "PopClip extension",
    suffixes: ["popclipext", "popclipextz", "popcliptxt"],
  },
];

type Place = "mime" | "types" | "app" | "defaults" | "autostart" | "launcher" | "icon";

function locations(): Record<Place, string> {
  const data = process.env["XDG_DATA_HOME"] || join(homedir(), ".local", "share");
  return {
    mime: join(data, "mime"),
    types: join(data, "mime", "packages", "tabext.xml"),
    app: join(data, "applications", APP),
    defaults: join(userConfigFolder(), "mimeapps.list"),
    autostart: join(userConfigFolder(), "autostart", APP),
    // Not where Tabext is installed, which may move with Node.
    launcher: join(data, "tabext", "launch.sh"),
    icon: join(data, "tabext", "tabext.svg"),
  };
}

/** A desktop session has neither the shell's PATH nor its TABEXT_HOME. */
function tabextCommand(name: string): string {
  const environment = process.env["TABEXT_HOME"] ? ["env", `TABEXT_HOME=${tabextHome()}`] : [];
  return execLine([...environment, "/bin/sh", locations().launcher, name]);
}

function typeDefinitions(): string {
  const types = FILE_TYPES.flatMap(({ type, comment, suffixes }) => [
    `  <mime-type type="${type}">`,
    `    <comment>${comment}</comment>`,
    '    <generic-icon name="package-x-generic"/>',
    ...suffixes.map((suffix) => `    <glob pattern="*.${suffix}"/>`),
    "  </mime-type>",
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">',
    ...types,
    "</mime-info>\n",
  ].join("\n");
}

/** Writes a file, or removes it when there is no content. */
async function setFile(path: string, content: string | false): Promise<void> {
  if (content === false) await rm(path, { force: true });
  else await writeAtomically(path, content, existsSync(path) ? {} : { mode: 0o644 });
}

function readText(path: string): Promise<string | undefined> {
  return unlessMissing(readFile(path, "utf8"));
}

/** Sets a desktop entry, and what it points at for as long as either entry does. */
async function setEntry(path: string, content: string | false): Promise<void> {
  const { app, autostart, launcher, icon } = locations();
  const isUsed = content !== false || existsSync(path === app ? autostart : app);
  await setFile(launcher, isUsed && launcherScript());
  await setFile(icon, isUsed && (await readFile(buildPath("ui", "tabext.svg"), "utf8")));
  await setFile(path, content);
  // It stays if the user has put anything else there.
  if (!isUsed) await rmdir(dirname(launcher)).catch(() => undefined);
}

async function entriesInForce(): Promise<{ app?: string; autostart?: string }> {
  const entries: { app?: string; autostart?: string } = {};
  for (const name of ["app", "autostart"] as const) {
    const entry = await readText(locations()[name]);
    if (entry !== undefined && !isSwitchedOff(entry)) entries[name] = entry;
  }
  return entries;
}

async function refreshDatabase(tool: string, folder: string): Promise<void> {
  const program = findProgram(tool);
  if (!program || !existsSync(folder)) return;
  const { exitCode, stderr } = await runProgram(program, [folder]);
  if (exitCode !== 0) throw new TabextError("failed", `${tool} failed: ${stderr.trim()}`);
}

async function setFileTypes(registered: boolean): Promise<void> {
  if (registered && !findProgram("update-mime-database")) {
    const advice = "Install it with: sudo apt install shared-mime-info";
    throw new TabextError("unavailable", `File types need update-mime-database. ${advice}`);
  }
  const paths = locations();
  const types = FILE_TYPES.map(({ type }) => type);
  const app = desktopEntry({
    Name: "Tabext",
    Comment: "Snippets, completion and actions in any app",
    Icon: paths.icon,
    Categories: "Utility;",
    Exec: `${tabextCommand("open")} %F`,
    MimeType: `${types.join(";")};`,
  });
  await setFile(paths.types, registered && typeDefinitions());
  await setEntry(paths.app, registered && app);

  const before = (await readText(paths.defaults)) ?? "";
  const after = registered ? withDefaults(before, APP, types) : withoutDefaults(before, APP);
  if (after !== before) await setFile(paths.defaults, !isEmptyList(after) && after);

  await refreshDatabase("update-mime-database", paths.mime);
  await refreshDatabase("update-desktop-database", dirname(paths.app));
}

export const linuxSetup: SystemSetup = {
  setFileTypes,
  async setStartAtLogin(enabled) {
    const { autostart, icon } = locations();
    const entry = desktopEntry({ Name: "Tabext", Icon: icon, Exec: tabextCommand("start") });
    await setEntry(autostart, enabled && entry);
  },
  async status() {
    const { app, autostart } = await entriesInForce();
    return { fileTypes: app !== undefined, startAtLogin: autostart !== undefined };
  },
  async fault() {
    const { launcher } = locations();
    const entries = Object.values(await entriesInForce());
    if (entries.some((entry) => !entry.includes(execLine([launcher])))) return TIED_TO_ONE_NODE;
    return entries.length > 0 ? launcherFault(launcher) : undefined;
  },
};
