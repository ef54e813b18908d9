import { basename } from "node:path";
import { programReachWarning } from "../permissions/warnings.ts";
import { type ActionSet, type Behavior, flattenActions } from "./action.ts";
import { locateInterpreter } from "./interpreter.ts";
import type { Manifest } from "./package.ts";

const MACOS_TYPES: Partial<Record<Behavior["type"], string>> = {
  applescript: "an AppleScript",
  service: "a Service",
  shortcut: "a Shortcut",
};
const MACOS_CODE = "JavaScript that calls on AppleScript, Shortcuts or sharing";

/** What makes an action work only on macOS, as a noun phrase; `undefined` if nothing does. */
export function macosNeed(behavior: Behavior | undefined, set: ActionSet): string | undefined {
  if (behavior?.type === "code") return set.codeNeedsMacos ? MACOS_CODE : undefined;
  const isOsascript =
    behavior?.type === "shell" && /\bosascript$/.test(behavior.interpreter[0] ?? "");
  return behavior && MACOS_TYPES[isOsascript ? "applescript" : behavior.type];
}

export function behaviorsOf(set: ActionSet): Behavior[] {
  const listed = flattenActions(set.list).flatMap(({ behavior }) => behavior ?? []);
  return set.provided ? [...listed, { type: "code", handler: "" }] : listed;
}

function macosNeeds(set: ActionSet): (string | undefined)[] {
  return process.platform === "darwin" ? [] : behaviorsOf(set).map((each) => macosNeed(each, set));
}

function obstacleTo(behavior: Behavior, set: ActionSet): string | undefined {
  const need = macosNeed(behavior, set);
  if (need) return `It needs macOS, since it runs ${need}.`;
  if (behavior.type !== "shell") return undefined;
  const [named = "sh"] = behavior.interpreter;
  if (locateInterpreter(named, process.env["PATH"] ?? "/usr/bin:/bin")) return undefined;
  return `It needs ${basename(named)}, which is not installed.`;
}

/** Why none of a package's actions can run on this system. Empty when at least one can. */
export function whyNotHere(set: ActionSet): string[] {
  // On a Mac, only the user's login shell knows where an interpreter is.
  if (process.platform === "darwin") return [];
  const obstacles = behaviorsOf(set).map((each) => obstacleTo(each, set));
  return obstacles.every((each) => each !== undefined) ? [...new Set(obstacles)] : [];
}

/** What the consent dialog must say about a package's actions and programs. */
export function actionWarnings(manifest: Manifest, system: { canConfine: boolean }): string[] {
  const { actions, format, permissions } = manifest;
  const types = new Set(behaviorsOf(actions).map(({ type }) => type));
  const warnings = whyNotHere(actions);
  if (warnings.length === 0 && macosNeeds(actions).some(Boolean)) {
    warnings.push("Some of its actions need macOS, and stay off the bar here.");
  }
  const fullRights = "with your full rights: it can read, change and send any of your files";
  if (types.has("shell") && (format === "popclip" || permissions.includes("programs:*"))) {
    warnings.push(`It runs a shell script ${fullRights}.`);
  } else if (types.has("shell") && !system.canConfine) {
    warnings.push(`This system cannot confine its shell script, which runs ${fullRights}.`);
  }
  const reach = programReachWarning(permissions);
  if (reach) warnings.push(reach);
  if (process.platform === "darwin" && permissions.includes("programs:osascript")) {
    warnings.push(`It runs AppleScript ${fullRights}.`);
  }
  if (actions.provided?.isDynamic) {
    const canSend = permissions.some((each) => /^(network|programs|extension):/.test(each));
    const risk = canSend ? ", and can send it elsewhere without a click of yours" : "";
    warnings.push(`Its code sees all the text that you select${risk}.`);
  }
  return warnings;
}
