import { TabextError } from "@tabext/sdk";
import { fillUrlTemplate } from "../../../sdk/popclip/format/url-template.ts";
import { withDeadline } from "../../base/time-limits.ts";
import { isFileUrl } from "../../base/urls.ts";
import type { ExtensionHandle } from "../../extensions/frontend.ts";
import { os } from "../../os/current.ts";
import type { AppleScriptBehavior, Behavior } from "../../packages/action.ts";
import { behaviorPermission } from "../../packages/popclip/permissions.ts";
import { requirePermission } from "../../permissions/require.ts";
import { fillAppleScript } from "../popclip/applescript.ts";
import { isAnyInstalled, performService, runAppleScript, runShortcut } from "../popclip/macos.ts";
import { runSignedIn, type ScriptContext } from "../popclip/shell-sign-in.ts";
import { runStep } from "../popclip/steps.ts";
import { scriptVariables, variableNamed } from "../popclip/variables.ts";
import { runContext } from "./context.ts";
import { ACTION_LIMITS } from "./limits.ts";
import type { ActionRun, ActionStage, Offer } from "./target.ts";

const SETTINGS_ERROR_NUMBER = 502;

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
async function requireApp({ offer: { action }, signal }: ActionRun): Promise<void> {
  const [app] = action.checkedApps;
  if (!app || !os.hasMacPrograms) return;
  const identifiers = action.checkedApps.flatMap((each) => each.bundleIdentifiers);
  if (await isAnyInstalled(identifiers, signal)) return;
  throw new TabextError("unavailable", `It needs the app ${app.name}: ${app.link}`);
}

/** Runs actions: the step before, the action itself, and the step after. */
export class Runner {
  readonly #context: ScriptContext;
  readonly #inSandbox = new Map<number, ActionRun>();
  readonly #latest = new WeakMap<ExtensionHandle, Promise<unknown>>();
  #runs = 0;

  constructor(context: ScriptContext) {
    this.#context = context;
  }

  /** Rejects with the code `settings` when the extension's options need the user's attention. */
  async run(offer: Offer, stage: ActionStage, signal: AbortSignal): Promise<void> {
    const { before, behavior, after } = offer.action;
    const run = { offer, stage, signal, context: await runContext(offer, stage) };
    await requireApp(run);
    if (before) await runStep(before, run);
    const result = behavior && (await this.#perform(behavior, run));
    if (signal.aborted) throw new TabextError("cancelled", "The action was cancelled.");
    if (after) await runStep(after, run, typeof result === "string" ? result : "");
  }

  /** The run that code in a sandbox refers to, if it is that extension's and has not ended. */
  find(extension: ExtensionHandle, id: number): ActionRun {
    const run = this.#inSandbox.get(id);
    if (run?.offer.extension === extension && !run.signal.aborted) return run;
    throw new TabextError("denied", "The action has ended.");
  }

  async #perform(behavior: Behavior, run: ActionRun): Promise<unknown> {
    const { offer, context, stage, signal } = run;
    const needed = behaviorPermission(behavior, offer.extension.package.manifest.format);
    if (needed) requirePermission(offer.extension, needed);
    switch (behavior.type) {
      case "url": {
        const style = { ...behavior, verbatim: context.modifiers.option, options: context.options };
        const url = fillUrlTemplate(behavior.template, context.text, style);
        // An option can supply the scheme.
        if (isFileUrl(url)) requirePermission(offer.extension, "programs:*");
        return stage.effects.open(url);
      }
      case "keys":
        return stage.effects.pressKeys(behavior.entries);
      case "shell":
        return runSignedIn(behavior, run, this.#context);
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
      case "code":
        return this.#runCode(behavior.handler, run);
    }
  }

  /**
   * One at a time for each extension: `tabext.desktop` acts for the latest call, so an earlier
   * run that was still going would paste over the later one's selection.
   */
  #runCode(handler: string, run: ActionRun): Promise<unknown> {
    const { extension } = run.offer;
    const limit = { who: "The action", seconds: ACTION_LIMITS.codeSeconds, signal: run.signal };
    const previous = this.#latest.get(extension) ?? Promise.resolve();
    return withDeadline(limit, (signal) => {
      const result = previous.then(() => this.#callSandbox(handler, run, signal));
      // After a round trip, all that a cancelled run had already asked for has been refused.
      const drain = (): unknown => signal.aborted && extension.call("actions.describe", {});
      this.#latest.set(
        extension,
        result.catch(drain).catch(() => undefined),
      );
      return result;
    });
  }

  async #callSandbox(handler: string, run: ActionRun, signal: AbortSignal): Promise<unknown> {
    const id = ++this.#runs;
    const params = { run: id, handler, context: run.context };
    this.#inSandbox.set(id, run);
    try {
      const options = { signal, invocation: run.stage };
      return await run.offer.extension.call("actions.run", params, options);
    } finally {
      this.#inSandbox.delete(id);
    }
  }
}
