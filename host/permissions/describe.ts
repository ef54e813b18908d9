import { os } from "../os/current.ts";
import { sdkPath } from "../os/paths.ts";
import { behaviorsOf } from "../packages/action.ts";
import type { Manifest, Package } from "../packages/package.ts";
import { missingHere, whyNotHere } from "../packages/runs-here.ts";
import { isLocalHost, parseHostPattern } from "./network.ts";
import { parseOptionTarget, parsePermission, parseVariableTarget } from "./permission.ts";

const PLAIN_PERMISSIONS = new Map([
  ["clipboard", "Read and change the clipboard"],
  ["secrets", "Keep its own passwords and keys in your keyring"],
  ["keys", "Press keys in the app you are using, as if you had"],
  ["field", "Read and replace all the text of the field you are typing in"],
  ["library", "Read all your snippets, and those of other extensions"],
  [
    "macros",
    "Use every macro, which lets it run any command as you, and read your clipboard and typing",
  ],
  [
    "typing",
    "Learn when you type ordinary text that expands through it: enough such abbreviations reveal all you type",
  ],
  ["queries", "See what you type after the trigger, also outside its own scopes"],
]);

const HOST_CONSEQUENCES = {
  "config:settings": "change your hotkeys, and the apps where Tabext stays off",
};

const NAMED_FOLDERS = new Map([
  ["/", "any folder of this computer"],
  ["~", "your whole home folder"],
  ["$PROJECT", "the project you are working in"],
  ["$TABEXT_HOME", "Tabext's folder"],
  ["$XDG_CONFIG_HOME", "the folder with all your apps' settings"],
]);

function describeFolder(target: string): string {
  const reference = parseOptionTarget(target);
  if (reference) return `the folder you set as its option "${reference.option}"`;
  const [first = "", ...rest] = sdkPath(target)
    .replace(/\/\.(?=\/|$)/g, "/")
    .replace(/\/+/g, "/")
    .replace(/(.)\/$/, "$1")
    .split("/");
  if (rest.join("") === "") return NAMED_FOLDERS.get(first || "/") ?? target;
  const base = first.startsWith("$") ? NAMED_FOLDERS.get(first) : undefined;
  return base ? `${rest.join("/")}, in ${base}` : target;
}

function describeHost(target: string): string {
  const reference = parseOptionTarget(target);
  if (reference) return `the address you set as its option "${reference.option}"`;
  const variable = parseVariableTarget(target);
  if (variable) return `the address in your environment variable ${variable}`;
  if (target === "*") return "any site on the internet";
  if (target.startsWith("*.")) return `any site under ${target.slice(2)}`;
  const isLocal = isLocalHost(parseHostPattern(target)?.host ?? "");
  return isLocal ? `${target}, on this computer or its local network` : target;
}

function describeProgram(target: string): string {
  if (target === "*") return "Run any program with your full rights, outside the sandbox";
  return os.findConfiner()
    ? `Run ${target} in a sandbox, with only the access that the extension has itself`
    : `Run ${target} with your full rights, since this system cannot confine it`;
}

function describeAccess(kind: string, target: string): string | undefined {
  switch (kind) {
    case "network":
      return `Connect to ${describeHost(target)}`;
    case "files:read":
      return `Read files in ${describeFolder(target)}`;
    case "files:write":
      return `Read, change and delete files in ${describeFolder(target)}`;
    case "programs":
      return describeProgram(target);
    case "env":
      return `Read the environment variable ${target}`;
    case "config":
      return `Read and change "${target}" in your config.json`;
    case "extension":
      return `Use the shared commands of the extension ${target}`;
    default:
      return target === "" ? PLAIN_PERMISSIONS.get(kind) : undefined;
  }
}

/** What a permission comes to, in the words of the first package that owns the key or commands. */
function consequenceOf(permission: string, installed: readonly Package[]): string | undefined {
  const stated = [HOST_CONSEQUENCES, ...installed.map(({ manifest }) => manifest.consequences)];
  // The keys of config.json are read in any letter case.
  const isSame = ([name]: [string, string]): boolean =>
    name.toLowerCase() === permission.toLowerCase();
  return stated.flatMap((each) => Object.entries(each)).find(isSame)?.[1];
}

/** What a permission allows, in plain words, such as "Connect to api.example.com". */
export function describePermission(permission: string, installed: readonly Package[]): string {
  const { kind, target, conditions } = parsePermission(permission);
  const allowed = describeAccess(kind, target);
  if (!allowed) return `"${permission}", which this version of Tabext does not know`;
  const consequence = consequenceOf(`${kind}:${target}`, installed);
  const access = consequence ? `${allowed}, which lets it ${consequence}` : allowed;
  const clauses = conditions.map(
    ({ option, value }) => `its option "${option}" is ${value === "" ? "empty" : `"${value}"`}`,
  );
  return clauses.length === 0 ? access : `${access}, while ${clauses.join(" and ")}`;
}

/** A confined program's hosts cannot be told apart, so `network:*` gives it more than it says. */
export function programReachWarning(permissions: readonly string[]): string | undefined {
  const runsConfined = permissions.some((each) => /^programs:[^*]/.test(each));
  const hasAnySite = permissions.some((each) => /^network:\*($| when )/.test(each));
  return runsConfined && hasAnySite
    ? "Its programs can reach every address, on this computer and its local network too."
    : undefined;
}

/** What the consent dialog must say about a package's actions and programs. */
export function actionWarnings(manifest: Manifest): string[] {
  const { actions, permissions } = manifest;
  const hasShell = behaviorsOf(actions).some(({ type }) => type === "shell");
  const warnings = whyNotHere(actions);
  if (warnings.length === 0 && behaviorsOf(actions).some((each) => missingHere(each, actions))) {
    warnings.push("Some of its actions need macOS, and stay off the bar here.");
  }
  const fullRights = "with your full rights: it can read, change and send any of your files";
  if (hasShell && permissions.includes("programs:*")) {
    warnings.push(`It runs a shell script ${fullRights}.`);
  } else if (hasShell && !os.findConfiner()) {
    warnings.push(`This system cannot confine its shell script, which runs ${fullRights}.`);
  }
  const reach = programReachWarning(permissions);
  if (reach) warnings.push(reach);
  if (os.hasMacPrograms && permissions.includes("programs:osascript")) {
    warnings.push(`It runs AppleScript ${fullRights}.`);
  }
  if (actions.provided?.isDynamic) {
    const canSend = permissions.some((each) => /^(network|programs|extension):/.test(each));
    const risk = canSend ? ", and can send it elsewhere without a click of yours" : "";
    warnings.push(`Its code sees all the text that you select${risk}.`);
  }
  return warnings;
}
