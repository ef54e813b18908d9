import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { unlessMissing, writeAtomically } from "../../system/files.ts";
import { findProgram } from "../../system/find-program.ts";
import { buildPath, tabextHome, userConfigFolder } from "../../system/locations.ts";
import { runProgram } from "../../system/run-program.ts";
import {
  desktopEntry,
  execLine,
  isEmptyList,
  withDefaults,
  withoutDefaults,
} from "./desktop-entry.ts";
import type { SystemSetup } from "./index.ts";

const APP = "tabext.desktop";
const ICON = buildPath("ui", "tabext.svg");
const FILE_TYPES = [
  { type: "application/x-tabext", comment: "Tabext package", suffixes: ["tabext"] },
  {
    type: "application/x-popclip-extension",
    comment: "PopClip extension",
    suffixes: ["popclipext", "popclipextz", "popcliptxt"],
  },
];

function locations(): Record<"mime" | "types" | "app" | "defaults" | "autostart", string> {
  const data = process.env["XDG_DATA_HOME"] || join(homedir(), ".local", "share");
  return {
    mime: join(data, "mime"),
    types: join(data, "mime", "packages", "tabext.xml"),
    app: join(data, "applications", APP),
    defaults: join(userConfigFolder(), "mimeapps.list"),
    autostart: join(userConfigFolder(), "autostart", APP),
  };
}

/** A desktop session has neither the shell's PATH nor its TABEXT_HOME. */
function tabextCommand(name: string): string {
  const environment = process.env["TABEXT_HOME"] ? ["env", `TABEXT_HOME=${tabextHome()}`] : [];
  return execLine([...environment, process.execPath, buildPath("host", "tabext.js"), name]);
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
    Icon: ICON,
    Categories: "Utility;",
    Exec: `${tabextCommand("open")} %F`,
    MimeType: `${types.join(";")};`,
  });
  await setFile(paths.types, registered && typeDefinitions());
  await setFile(paths.app, registered && app);

  const before = (await unlessMissing(readFile(paths.defaults, "utf8"))) ?? "";
  const after = registered ? withDefaults(before, APP, types) : withoutDefaults(before, APP);
  if (after !== before) await setFile(paths.defaults, !isEmptyList(after) && after);

  await refreshDatabase("update-mime-database", paths.mime);
  await refreshDatabase("update-desktop-database", dirname(paths.app));
}

export const linuxSetup: SystemSetup = {
  setFileTypes,
  async setStartAtLogin(enabled) {
    const entry = desktopEntry({ Name: "Tabext", Icon: ICON, Exec: tabextCommand("start") });
    await setFile(locations().autostart, enabled && entry);
  },
  async status() {
    const { app, autostart } = locations();
    return { fileTypes: existsSync(app), startAtLogin: existsSync(autostart) };
  },
};
