import { basename } from "node:path";
import { os } from "../os/current.ts";
import { findProgram, ownSearchPath } from "../os/programs.ts";
import { DEFAULT_SHELL } from "../os/shells/shells.ts";
import { type ActionSet, type Behavior, behaviorsOf, type ShellBehavior } from "./action.ts";
import type { Manifest } from "./package.ts";

const MACOS_TYPES: Partial<Record<Behavior["type"], string>> = {
  applescript: "an AppleScript",
  service: "a Service",
  shortcut: "a Shortcut",
};
const MACOS_CODE = "JavaScript that calls on AppleScript, Shortcuts or sharing";

const NEWER_NAMES = new Map([
  ["python", "python3"],
  ["powershell", "pwsh"],
]);
const SYSTEM_NAMES = { linux: "Linux", macos: "macOS", windows: "Windows" };

/** Says so if a package names its systems, and this is none of them. */
export function whyNotThisSystem({ name, platforms }: Manifest): string | undefined {
  if (platforms === undefined || platforms.includes(os.name)) return undefined;
  const systems = new Intl.ListFormat("en").format(platforms.map((each) => SYSTEM_NAMES[each]));
  return `${name} runs only on ${systems}, and this is ${SYSTEM_NAMES[os.name]}.`;
}

/** What makes an action work only on macOS, as a noun phrase; `undefined` if nothing does. */
export function macosNeed(behavior: Behavior | undefined, set: ActionSet): string | undefined {
  if (behavior?.type === "code") return set.codeNeedsMacos ? MACOS_CODE : undefined;
  const isOsascript =
    behavior?.type === "shell" && /\bosascript$/.test(behavior.interpreter[0] ?? "");
  return behavior && MACOS_TYPES[isOsascript ? "applescript" : behavior.type];
}

/** The same, unless this is a Mac. */
export function missingHere(behavior: Behavior | undefined, set: ActionSet): string | undefined {
  return os.hasMacPrograms ? undefined : macosNeed(behavior, set);
}

function obstacleTo(behavior: Behavior, set: ActionSet): string | undefined {
  const need = macosNeed(behavior, set);
  if (need) return `It needs macOS, since it runs ${need}.`;
  if (behavior.type !== "shell") return undefined;
  if (findInterpreter(behavior, ownSearchPath())) return undefined;
  return `It needs ${interpreterName(behavior)}, which is not installed.`;
}

/** Why none of a package's actions can run on this system. Empty when at least one can. */
export function whyNotHere(set: ActionSet): string[] {
  // On a Mac, only the user's login shell knows where an interpreter is.
  if (os.hasMacPrograms) return [];
  const obstacles = behaviorsOf(set).map((each) => obstacleTo(each, set));
  return obstacles.every((each) => each !== undefined) ? [...new Set(obstacles)] : [];
}

/** Finds a script's interpreter, which here may lie elsewhere than on the author's Mac. */
export function findInterpreter(
  { interpreter: [named = "sh"], expectsMac }: ShellBehavior,
  searchPath: string,
): string | undefined {
  const name = basename(named).toLowerCase();
  const candidates = [named, name, NEWER_NAMES.get(name) ?? name];
  // On Windows, bash is the way into WSL, and Git's sh is bash anyway.
  if (name === "sh" && expectsMac && DEFAULT_SHELL === "sh") candidates.unshift("bash");
  return candidates.map((each) => findProgram(each, searchPath)).find(Boolean);
}

export function interpreterName({ interpreter: [named = "sh"] }: ShellBehavior): string {
  return basename(named);
}
