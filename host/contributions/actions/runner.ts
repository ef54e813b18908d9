import { TabextError } from "@tabext/sdk";
import { withDeadline } from "../../base/time-limits.ts";
import type { Extension } from "../../extensions/extension.ts";
import { type Behavior, behaviorPermission } from "../../packages/action.ts";
import { requirePermission } from "../../permissions/require.ts";
import { performBehavior, requireApp, type ScriptContext } from "../popclip/behaviors.ts";
import { runStep } from "../popclip/steps.ts";
import { runContext } from "./context.ts";
import { ACTION_LIMITS, type ActionRun, type ActionTarget, type Offer } from "./target.ts";

/** Runs actions: the step before, the action itself, and the step after. */
export class Runner {
  readonly #context: ScriptContext;
  readonly #inSandbox = new Map<number, ActionRun>();
  readonly #latest = new WeakMap<Extension, Promise<unknown>>();
  #runs = 0;

  constructor(context: ScriptContext) {
    this.#context = context;
  }

  /** Rejects with the code `settings` when the extension's options need the user's attention. */
  async run(offer: Offer, target: ActionTarget, signal: AbortSignal): Promise<void> {
    const { before, behavior, after } = offer.action;
    const run = { offer, target, signal, context: await runContext(offer, target) };
    await requireApp(run);
    if (before) await runStep(before, run);
    const result = behavior && (await this.#perform(behavior, run));
    if (signal.aborted) throw new TabextError("cancelled", "The action was cancelled.");
    if (after) await runStep(after, run, typeof result === "string" ? result : "");
  }

  /** The run that code in a sandbox refers to, if it is that extension's and has not ended. */
  find(extension: Extension, id: number): ActionRun {
    const run = this.#inSandbox.get(id);
    if (run?.offer.extension === extension && !run.signal.aborted) return run;
    throw new TabextError("denied", "The action has ended.");
  }

  async #perform(behavior: Behavior, run: ActionRun): Promise<unknown> {
    const needed = behaviorPermission(behavior);
    if (needed) requirePermission(run.offer.extension, needed);
    return behavior.type === "code"
      ? this.#runCode(behavior.handler, run)
      : performBehavior(behavior, run, this.#context);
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
      const options = { signal, invocation: run.target };
      return await run.offer.extension.call("actions.run", params, options);
    } finally {
      this.#inSandbox.delete(id);
    }
  }
}
