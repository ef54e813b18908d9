import { codeOf, TabextError } from "@tabext/sdk";
import type { ShellBehavior } from "../../packages/action.ts";
import type { PathContext, ResourceContext } from "../../services/context.ts";
import type { ActionRun } from "../actions/target.ts";
import { runShell } from "./shell.ts";
import { scriptVariables } from "./variables.ts";

export type ScriptContext = PathContext & Pick<ResourceContext, "secrets">;

const SECRET_KEY = "action:authsecret";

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
  const answers = await run.stage.surface.dialogs.prompt(
    { from: name, title: "Sign in", fields },
    run.signal,
  );
  if (!answers) throw new TabextError("cancelled", "The sign-in was cancelled.");
  const variables = scriptVariables(run);
  for (const { id } of fields) variables.set(`auth ${id}`, answers[id] ?? "");
  return (await runShell(script, variables, run, context)).trim();
}

/** Runs a shell action, first signing in if its package has a script for that and no secret yet. */
export async function runSignedIn(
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
