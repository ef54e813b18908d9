import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { readFile, rm, rmdir } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { readTextIfThere } from "../file-errors.ts";
import { FILE_TYPES, type SystemSetup, type WriteFile } from "../os.ts";
import { buildPath, tabextHome, userConfigFolder } from "../paths.ts";
import { launcherFault, launcherScript, TIED_TO_ONE_NODE } from "../posix/launcher.ts";
import { findProgram, runProgram } from "../programs.ts";
import {
  desktopEntry,
  execLine,
  isEmptyList,
  isSwitchedOff,
  withDefaults,
  withoutDefaults,
} from "./desktop-entry.ts";

const APP = "tabext.desktop";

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
  const types = FILE_TYPES.flatMap(({ mime, name, suffixes }) => [
    `  <mime-type type="${mime}">`,
    `    <comment>${name}</comment>`,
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

async function entriesInForce(): Promise<{ app?: string; autostart?: string }> {
  const entries: { app?: string; autostart?: string } = {};
  for (const name of ["app", "autostart"] as const) {
    const entry = await readTextIfThere(locations()[name]);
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

export class LinuxSetup implements SystemSetup {
  readonly #write: WriteFile;

  constructor(write: WriteFile) {
    this.#write = write;
  }

  async setFileTypes(registered: boolean): Promise<void> {
    if (registered && !findProgram("update-mime-database")) {
      const advice = "Install it with: sudo apt install shared-mime-info";
      throw new TabextError("unavailable", `File types need update-mime-database. ${advice}`);
    }
    const paths = locations();
    const types = FILE_TYPES.map(({ mime }) => mime);
    const app = desktopEntry({
      Name: "Tabext",
      Comment: "Snippets, completion and actions in any app",
      Icon: paths.icon,
      Categories: "Utility;",
      Exec: `${tabextCommand("open")} %F`,
      MimeType: `${types.join(";")};`,
    });
    await this.#setFile(paths.types, registered && typeDefinitions());
    await this.#setEntry(paths.app, registered && app);

    const before = (await readTextIfThere(paths.defaults)) ?? "";
    const after = registered ? withDefaults(before, APP, types) : withoutDefaults(before, APP);
    if (after !== before) await this.#setFile(paths.defaults, !isEmptyList(after) && after);

    await refreshDatabase("update-mime-database", paths.mime);
    await refreshDatabase("update-desktop-database", dirname(paths.app));
  }

  async setStartAtLogin(enabled: boolean): Promise<void> {
    const { autostart, icon } = locations();
    const entry = desktopEntry({ Name: "Tabext", Icon: icon, Exec: tabextCommand("start") });
    await this.#setEntry(autostart, enabled && entry);
  }

  async status(): ReturnType<SystemSetup["status"]> {
    const { app, autostart } = await entriesInForce();
    return { fileTypes: app !== undefined, startAtLogin: autostart !== undefined };
  }

  async fault(): Promise<string | undefined> {
    const { launcher } = locations();
    const entries = Object.values(await entriesInForce());
    if (entries.some((entry) => !entry.includes(execLine([launcher])))) return TIED_TO_ONE_NODE;
    return entries.length > 0 ? launcherFault(launcher) : undefined;
  }

  /** Sets a desktop entry, and what it points at for as long as either entry does. */
  async #setEntry(path: string, content: string | false): Promise<void> {
    const { app, autostart, launcher, icon } = locations();
    const isUsed = content !== false || existsSync(path === app ? autostart : app);
    await this.#setFile(launcher, isUsed && launcherScript());
    await this.#setFile(icon, isUsed && (await readFile(buildPath("ui", "tabext.svg"), "utf8")));
    await this.#setFile(path, content);
    // It stays if the user has put anything else there.
    if (!isUsed) await rmdir(dirname(launcher)).catch(() => undefined);
  }

  /** Writes a file, or removes it when there is no content. */
  async #setFile(path: string, content: string | false): Promise<void> {
    if (content === false) await rm(path, { force: true });
    else await this.#write(path, content, existsSync(path) ? {} : { mode: 0o644 });
  }
}
