import { os } from "../os/current.ts";
import { behaviorsOf } from "../packages/action.ts";
import type { Manifest } from "../packages/package.ts";
import { missingHere, whyNotHere } from "../packages/runs-here.ts";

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
