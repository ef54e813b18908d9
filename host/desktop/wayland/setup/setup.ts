import { rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { dataFolder } from "../places.ts";
import { SECRET_NAME } from "../protocol.ts";
import { installExtension, removeExtension, shellRelease } from "./gnome.ts";
import { installInputMethod, isKWinRunning, removeInputMethod } from "./kde.ts";

async function undo(env: NodeJS.ProcessEnv): Promise<string[]> {
  const told = [...(await removeExtension(env)), ...(await removeInputMethod(env))];
  const secret = join(dataFolder(env), SECRET_NAME);
  await rm(secret, { force: true });
  // It stays if the user has put anything else there.
  await rmdir(dirname(secret)).catch(() => undefined);
  return told;
}

/** GNOME and KWin must be given the agent. Elsewhere Tabext starts it by itself. */
export async function setUpCompositor(
  isWanted: boolean,
  env: NodeJS.ProcessEnv,
): Promise<string[]> {
  if (!isWanted) return undo(env);
  const release = await shellRelease(env);
  if (release !== undefined) return installExtension(env, release);
  if (await isKWinRunning(env)) return installInputMethod(env);
  return [
    'sway and Hyprland start nothing at login by themselves: have their config run "tabext start".',
  ];
}
