import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { findProgram, runProgram } from "../../os/programs.ts";

const GSETTINGS_TIMEOUT_MS = 3000;

/** As in `Adwaita-dark`, `Arc-Dark` and `Adwaita:dark`. */
export function isDarkThemeName(name: string): boolean {
  return /[-:]dark$/i.test(name);
}

export function userGtkFolder(env: NodeJS.ProcessEnv): string {
  return join(env["XDG_CONFIG_HOME"] || join(env["HOME"] || homedir(), ".config"), "gtk-3.0");
}

/** What GTK 3's `settings.ini` files say, where a later one overrides an earlier one. */
async function readSettings(env: NodeJS.ProcessEnv): Promise<Map<string, string>> {
  const shared = ["/etc", ...(env["XDG_CONFIG_DIRS"] || "/etc/xdg").split(":")];
  const folders = [...shared.map((folder) => join(folder, "gtk-3.0")), userGtkFolder(env)];
  const texts = await Promise.all(
    folders.map((folder) => readFile(join(folder, "settings.ini"), "utf8").catch(() => "")),
  );
  const settings = new Map<string, string>();
  for (const line of texts.join("\n").split("\n")) {
    const [key = "", value] = line.split("=", 2);
    if (value !== undefined) settings.set(key.trim(), value.trim());
  }
  return settings;
}

export async function isDarkInGtkFiles(env: NodeJS.ProcessEnv): Promise<boolean> {
  const settings = await readSettings(env);
  const preference = settings.get("gtk-application-prefer-dark-theme");
  if (preference === "true" || preference === "1") return true;
  return isDarkThemeName(env["GTK_THEME"] || (settings.get("gtk-theme-name") ?? ""));
}

export async function isDarkInGSettings(env: NodeJS.ProcessEnv): Promise<boolean> {
  const program = findProgram("gsettings", env["PATH"]);
  if (!program) return false;
  const args = ["get", "org.gnome.desktop.interface", "color-scheme"];
  const asking = runProgram(program, args, { env, timeout: GSETTINGS_TIMEOUT_MS });
  const result = await asking.catch(() => undefined);
  return result?.stdout.trim() === "'prefer-dark'";
}
