import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { desktopEntry, execLine } from "../../../os/linux/desktop-entry.ts";
import { launcherScript } from "../../../os/posix/launcher.ts";
import { Connection } from "../../linux/dbus/connection.ts";
import { setInKWin } from "../helper/kwin.ts";
import { dataFolder } from "../places.ts";
import { runTool } from "./tools.ts";

const SETTING = ["--file", "kwinrc", "--group", "Wayland", "--key", "InputMethod"];

function filesOf(env: NodeJS.ProcessEnv): { entry: string; launcher: string } {
  return {
    entry: join(dataFolder(env), "applications", "tabext-input-method.desktop"),
    launcher: join(dataFolder(env), "tabext", "input-method.sh"),
  };
}

export async function isKWinRunning(env: NodeJS.ProcessEnv): Promise<boolean> {
  const bus = Connection.toSession(env);
  return (await bus?.hasOwner("org.kde.KWin").finally(() => bus.close())) === true;
}

/** KWin is set to start our agent. */
export async function isChosenInKWin(env: NodeJS.ProcessEnv): Promise<boolean> {
  const { entry } = filesOf(env);
  return (
    existsSync(entry) && (await runTool(env, "kreadconfig6", SETTING).catch(() => "")) === entry
  );
}

/** KWin has room for one input method, and another that is there keeps it. */
export async function installInputMethod(env: NodeJS.ProcessEnv): Promise<string[]> {
  const { entry, launcher } = filesOf(env);
  const fields = {
    Name: "Tabext",
    Exec: execLine(["/bin/sh", launcher]),
    NoDisplay: "true",
    "X-KDE-Wayland-VirtualKeyboard": "true",
  };
  const files = {
    [entry]: desktopEntry(fields),
    [launcher]: launcherScript([], ".build/desktop/wayland-agent.js"),
  };
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  }
  const chosen = await runTool(env, "kreadconfig6", SETTING);
  if (chosen !== "" && chosen !== entry) {
    return [
      `KWin's input method is ${basename(chosen, ".desktop")}, and stays so. Until you choose Tabext under Virtual Keyboard in System Settings, Wayland apps get no abbreviations, popup or hotkeys.`,
    ];
  }
  // Only a change starts it, should an earlier one have failed.
  for (const value of ["", entry])
    await runTool(env, "kwriteconfig6", [...SETTING, "--notify", value]);
  const bus = Connection.toSession(env);
  await setInKWin(bus, "enabled", true).finally(() => bus?.close());
  return ["Tabext is now KWin's input method."];
}

export async function removeInputMethod(env: NodeJS.ProcessEnv): Promise<string[]> {
  const { entry, launcher } = filesOf(env);
  if (!existsSync(entry)) return [];
  if (await isChosenInKWin(env)) {
    await runTool(env, "kwriteconfig6", [...SETTING, "--notify", ""]);
  }
  await Promise.all([entry, launcher].map((path) => rm(path, { force: true })));
  return ["Tabext is no longer an input method of KWin's."];
}
