import { TabextError } from "@tabext/sdk";
import { rm, rmdir } from "node:fs/promises";
import { dirname } from "node:path";
import { readTextIfThere } from "../file-errors.ts";
import { ANOTHER_COPY, FILE_TYPES, type SystemSetup, type WriteFile } from "../os.ts";
import { dll } from "./dll.ts";
import { launcherCommand, launcherPath, launcherScript, programLine } from "./launcher.ts";
import { readBytes, readText, removeKey, removeKeyIfEmpty, setText } from "./registry.ts";

const CLASSES = "Software\\Classes";
const RUN = "Software\\Microsoft\\Windows\\CurrentVersion\\Run";
/** Where Task Manager and Settings note the entries of `RUN` that the user has switched off. */
const APPROVED = "Software\\Microsoft\\Windows\\CurrentVersion\\Explorer\\StartupApproved\\Run";
const ENTRY = "Tabext";
/** Beside a suffix's type: the one that it had before ours. */
const EARLIER = "Tabext.Earlier";
const LONGEST_RUN_COMMAND = 260;
const OPEN = 'open "%1"';
const SHCNE_ASSOCCHANGED = 0x0800_0000;

const notifyExplorer = dll("shell32")("void SHChangeNotify(int event, uint flags, void *, void *)");

const typeOf = (isOwn: boolean): string => (isOwn ? "Tabext.Package" : "Tabext.PopClipExtension");
const verbOf = (type: string): string => `${CLASSES}\\${type}\\shell\\open`;

function claimSuffix(key: string, type: string): void {
  const earlier = readText(key, "");
  if (earlier && earlier !== type) setText(key, EARLIER, earlier);
  setText(key, "", type);
}

function returnSuffix(key: string, type: string): void {
  if (readText(key, "") === type) setText(key, "", readText(key, EARLIER));
  setText(key, EARLIER, undefined);
  removeKeyIfEmpty(key);
}

function defineType(type: string, name: string): void {
  setText(`${CLASSES}\\${type}`, "", name);
  // Else Explorer would call the app Node.js.
  setText(verbOf(type), "FriendlyAppName", "Tabext");
  setText(`${verbOf(type)}\\command`, "", launcherCommand(OPEN));
}

function commands(): { open: string | undefined; start: string | undefined } {
  return { open: readText(`${verbOf(typeOf(true))}\\command`, ""), start: readText(RUN, ENTRY) };
}

async function status(): ReturnType<SystemSetup["status"]> {
  const { open, start } = commands();
  const isSwitchedOff = (readBytes(APPROVED, ENTRY)?.[0] ?? 0) % 2 === 1;
  const isOurs = readText(`${CLASSES}\\.tabext`, "") === typeOf(true);
  return {
    fileTypes: open !== undefined && isOurs,
    startAtLogin: start !== undefined && !isSwitchedOff,
  };
}

async function fault(): Promise<string | undefined> {
  const stored = Object.values(commands()).filter((command) => command !== undefined);
  if (stored.length === 0) return undefined;
  const script = await readTextIfThere(launcherPath());
  if (script === undefined) return `${launcherPath()} is missing.`;
  if (!script.includes(programLine())) return ANOTHER_COPY;
  const hasThisNode = stored.every((command) => command.startsWith(launcherCommand("")));
  return hasThisNode ? undefined : "It names another Node, which may be gone.";
}

export function windowsSetup(write: WriteFile): SystemSetup {
  /** The launcher is there for as long as the registry points at it. */
  async function withLauncher(isNeeded: boolean, change: () => void): Promise<void> {
    if (isNeeded) await write(launcherPath(), launcherScript());
    change();
    if (Object.values(commands()).some(Boolean)) return;
    await rm(launcherPath(), { force: true, maxRetries: 5 });
    // It stays if anything else is there.
    await rmdir(dirname(launcherPath())).catch(() => undefined);
  }

  function setFileTypes(registered: boolean): Promise<void> {
    return withLauncher(registered, () => {
      for (const { name, suffixes, isOwn } of FILE_TYPES) {
        const type = typeOf(isOwn);
        if (registered) defineType(type, name);
        else removeKey(`${CLASSES}\\${type}`);
        const change = registered ? claimSuffix : returnSuffix;
        for (const suffix of suffixes) change(`${CLASSES}\\.${suffix}`, type);
      }
      notifyExplorer(SHCNE_ASSOCCHANGED, 0, null, null);
    });
  }

  async function setStartAtLogin(enabled: boolean): Promise<void> {
    const command = launcherCommand("start");
    if (enabled && command.length > LONGEST_RUN_COMMAND) {
      const limit = `Windows starts no command of more than ${LONGEST_RUN_COMMAND} characters at login`;
      throw new TabextError("limit", `${limit}. Move ${process.execPath} to a shorter path.`);
    }
    await withLauncher(enabled, () => {
      setText(RUN, ENTRY, enabled ? command : undefined);
      setText(APPROVED, ENTRY, undefined);
    });
  }

  return { status, fault, setFileTypes, setStartAtLogin };
}
