import { Variant } from "@jellybrick/dbus-next";
import { TabextError } from "@tabext/sdk";
import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readTextIfThere } from "../../../os/file-errors.ts";
import { buildPath } from "../../../os/paths.ts";
import type { Address } from "../../linux/accessibility/bus.ts";
import { Connection, type Values } from "../../linux/dbus/connection.ts";
import { dataFolder, ensureSecret } from "../places.ts";
import { runTool } from "./tools.ts";

const UUID = "agent@tabext.org";
const SHELL: Address = ["org.gnome.Shell", "/org/gnome/Shell"];
const SCHEMA = "org.gnome.shell";
const OLDEST = 43;
const FIRST_WITH_MODULES = 45;
/** The extension checks for what it needs, so it may as well be tried on the next releases. */
const LATER_RELEASES = 4;
const LOG_IN_AGAIN = "Log out and in again: GNOME loads an extension only at login.";

/** `tabext setup` would mend it. */
export class NeedsSetup extends Error {}

function folderOf(env: NodeJS.ProcessEnv): string {
  return join(dataFolder(env), "gnome-shell", "extensions", UUID);
}

async function askShell(env: NodeJS.ProcessEnv, method: string, values: Values): Promise<unknown> {
  const bus = Connection.toSession(env);
  const [answer] = (await bus?.call(SHELL, method, values)) ?? [];
  bus?.close();
  return answer;
}

/** Nothing where GNOME Shell does not run. */
export async function shellRelease(env: NodeJS.ProcessEnv): Promise<number | undefined> {
  const version = await askShell(env, "org.freedesktop.DBus.Properties.Get", [
    "ss",
    SHELL[0],
    "ShellVersion",
  ]);
  return version instanceof Variant ? Number.parseInt(String(version.value)) : undefined;
}

async function filesFor(release: number): Promise<Record<string, string>> {
  const agent = await readFile(buildPath("desktop", "gnome-agent.js"), "utf8");
  const isModule = release >= FIRST_WITH_MODULES;
  const entry = isModule
    ? `import * as main from "resource:///org/gnome/shell/ui/main.js";
import * as config from "resource:///org/gnome/shell/misc/config.js";
export default function Extension() { return agent.createExtension({ main, config }); }`
    : "function init() { return agent.createExtension({ main: imports.ui.main, config: imports.misc.config }); }";
  const releases = Array.from({ length: LATER_RELEASES + 1 }, (_, later) => release + later);
  const metadata = {
    uuid: UUID,
    name: "Tabext",
    description: "Lets Tabext hear what you type in text fields, and show its popup.",
    "shell-version": releases.filter((each) => isModule || each < FIRST_WITH_MODULES).map(String),
  };
  return {
    "extension.js": `${agent}\n${entry}\n`,
    "metadata.json": JSON.stringify(metadata, null, 2),
  };
}

/** Keeps the other extensions' names just as GSettings spells them. */
async function setListed(env: NodeJS.ProcessEnv, key: string, isListed: boolean): Promise<void> {
  const names: string[] =
    (await runTool(env, "gsettings", ["get", SCHEMA, key])).match(/'[^']*'|"[^"]*"/g) ?? [];
  const ours = `'${UUID}'`;
  if (names.includes(ours) === isListed) return;
  const wanted = isListed ? [...names, ours] : names.filter((name) => name !== ours);
  await runTool(env, "gsettings", ["set", SCHEMA, key, `[${wanted.join(", ")}]`]);
}

async function isCurrent(env: NodeJS.ProcessEnv, release: number): Promise<boolean> {
  const installed = await readTextIfThere(join(folderOf(env), "extension.js"));
  return installed === (await filesFor(release))["extension.js"];
}

/** What the Shell knows of it. It is empty until the login after it was installed. */
async function stateInShell(env: NodeJS.ProcessEnv): Promise<Record<string, Variant | undefined>> {
  return Object(await askShell(env, `${SHELL[0]}.Extensions.GetExtensionInfo`, ["s", UUID]));
}

async function whyAllAreOff(env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const areOff = await runTool(env, "gsettings", ["get", SCHEMA, "disable-user-extensions"]).catch(
    () => "",
  );
  return areOff === "true"
    ? "All extensions are switched off. Switch them on in GNOME's Extensions app."
    : undefined;
}

export async function installExtension(env: NodeJS.ProcessEnv, release: number): Promise<string[]> {
  if (release < OLDEST)
    throw new TabextError(
      "unavailable",
      `On Wayland, Tabext needs GNOME ${OLDEST} or later. This is ${release}.`,
    );
  const isLoaded = (await isCurrent(env, release)) && "uuid" in (await stateInShell(env));
  ensureSecret(env);
  await mkdir(folderOf(env), { recursive: true });
  for (const [name, text] of Object.entries(await filesFor(release)))
    await writeFile(join(folderOf(env), name), text);
  await setListed(env, "disabled-extensions", false);
  await setListed(env, "enabled-extensions", true);
  const steps = [await whyAllAreOff(env), isLoaded ? undefined : LOG_IN_AGAIN];
  return [
    "Tabext's extension for GNOME Shell is installed and enabled.",
    ...steps.filter((step) => step !== undefined),
  ];
}

export async function removeExtension(env: NodeJS.ProcessEnv): Promise<string[]> {
  if (!existsSync(folderOf(env))) return [];
  await rm(folderOf(env), { recursive: true });
  await setListed(env, "enabled-extensions", false);
  return ["Tabext's extension for GNOME Shell is removed."];
}

/** Why no agent answers on a compositor that only an extension can reach, and the next step. */
export async function whyNoExtension(env: NodeJS.ProcessEnv): Promise<Error> {
  const release = await shellRelease(env);
  if (release === undefined || release < OLDEST) {
    return new Error(
      `This compositor gives Tabext no way to Wayland apps. GNOME ${OLDEST} and later, KDE Plasma 6 and sway do.`,
    );
  }
  const lack = "On GNOME, Tabext reaches Wayland apps through an extension of the Shell's";
  if (!(await isCurrent(env, release)))
    return new NeedsSetup(`${lack}. Run "tabext setup", then log out and in again.`);
  const { uuid, error } = await stateInShell(env);
  if (!uuid) return new Error(`${lack}, which is installed. ${LOG_IN_AGAIN}`);
  if (error?.value) return new Error(`${lack}, which has failed: ${error.value}`);
  const allOff = await whyAllAreOff(env);
  return allOff
    ? new Error(`${lack}. ${allOff}`)
    : new NeedsSetup(`${lack}, which is switched off. Run "tabext setup".`);
}
