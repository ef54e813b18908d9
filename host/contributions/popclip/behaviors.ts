import { codeOf, TabextError } from "@tabext/sdk";
import { fillUrlTemplate } from "../../../sdk/popclip/format/url-template.ts";
import { isFileUrl } from "../../base/urls.ts";
import { os } from "../../os/current.ts";
import type { AppleScriptBehavior, Behavior, ShellBehavior } from "../../packages/action.ts";
import type { PathContext } from "../../permissions/files/paths.ts";
import { requirePermission } from "../../permissions/require.ts";
import type { SecretStore } from "../../storage/secret-store.ts";
import type { ActionRun } from "../actions/target.ts";
import { fillAppleScript } from "./applescript.ts";
import { isAnyInstalled, performService, runAppleScript, runShortcut } from "./macos.ts";
import { runShell } from "./shell.ts";
import { scriptVariables, variableNamed } from "./variables.ts";

export type ScriptContext = PathContext & { secrets: SecretStore };

const SECRET_KEY = "action:authsecret";
const SETTINGS_ERROR_NUMBER = 502;

async function signIn(
  script: ShellBehavior,
  run: ActionRun,
  context: ScriptContext,
): Promise<string> {
  const { name } = run.offer.extension.package.manifest;
  const fields = [
    { id: "username", label: "User name", default: String(run.context.options["username"] ?? "") },
    { id: "password", label: "Password", type: "password" as const },
  ];
  const answers = await run.target.frontend.dialogs.prompt(
    { from: name, title: "Sign in", fields },
    run.signal,
  );
  if (!answers) throw new TabextError("cancelled", "The sign-in was cancelled.");
  const variables = scriptVariables(run);
  for (const { id } of fields) variables.set(`auth ${id}`, answers[id] ?? "");
  return (await runShell(script, variables, run, context)).trim();
}

/** Runs a shell action, first signing in if its package has a script for that and no secret yet. */
async function runSignedIn(
  behavior: ShellBehavior,
  run: ActionRun,
  context: ScriptContext,
): Promise<string> {
  const { dataFolder, package: owner } = run.offer.extension;
  const { signInScript } = owner.manifest.actions;
  const variables = scriptVariables(run);
  if (!signInScript) return runShell(behavior, variables, run, context);

  const { secrets } = context;
  const stored = await secrets.get(dataFolder, SECRET_KEY);
  const secret = stored ?? (await signIn(signInScript, run, context));
  if (stored === undefined) await secrets.set(dataFolder, SECRET_KEY, secret);
  try {
    return await runShell(behavior, variables.set("option authsecret", secret), run, context);
  } catch (error) {
    // The service refused it, so the next run signs in again.
    if (codeOf(error) === "settings") await secrets.delete(dataFolder, SECRET_KEY);
    throw error;
  }
}

async function runAppleScriptAction(
  { script, call }: AppleScriptBehavior,
  run: ActionRun,
): Promise<unknown> {
  const variables = scriptVariables(run);
  const valueOf = (name: string): string | undefined => variableNamed(variables, name);
  const parameters = call?.parameters.map((name) => valueOf(name) ?? "");
  const result = await runAppleScript(
    { ...script, handler: call?.handler, parameters },
    run.offer.extension.package,
    run.signal,
    (source) => fillAppleScript(source, valueOf),
  );
  if (result.ok) return result.value;
  throw new TabextError(
    result.number === SETTINGS_ERROR_NUMBER ? "settings" : "failed",
    result.message,
  );
}

/** Only a Mac can be asked for an app by its bundle identifier. */
export async function requireApp({ offer: { action }, signal }: ActionRun): Promise<void> {
  const [app] = action.checkedApps;
  if (!app || !os.hasMacPrograms) return;
  const identifiers = action.checkedApps.flatMap((each) => each.bundleIdentifiers);
  if (await isAnyInstalled(identifiers, signal)) return;
  throw new TabextError("unavailable", `It needs the app ${app.name}: ${app.link}`);
}

/** Does what an action's config says, and gives its result. Its permission has been checked. */
export async function performBehavior(
  behavior: Exclude<Behavior, { type: "code" }>,
  run: ActionRun,
  scripts: ScriptContext,
): Promise<unknown> {
  const { offer, context, target, signal } = run;
  switch (behavior.type) {
    case "url": {
      const style = { ...behavior, verbatim: context.modifiers.option, options: context.options };
      const url = fillUrlTemplate(behavior.template, context.text, style);
      // An option can supply the scheme.
      if (isFileUrl(url)) requirePermission(offer.extension, "programs:*");
      return target.effects.open(url);
    }
    case "keys":
      return target.effects.pressKeys(behavior.entries);
    case "shell":
      return runSignedIn(behavior, run, scripts);
    case "applescript":
      return runAppleScriptAction(behavior, run);
    case "service":
      return performService(
        behavior.name,
        { text: context.text, html: context.captured?.html },
        signal,
      );
    case "shortcut":
      return runShortcut(behavior.name, context.text, signal);
  }
}
