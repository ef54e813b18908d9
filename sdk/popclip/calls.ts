/** Puts the globals in the state that a script expects, around each call into it. */
import type { ActionContext, ActionHandler } from "@tabext/sdk";
import { explain, SignInRequired } from "./errors.ts";
import { contextOf, inputOf, optionsOf } from "./input.ts";
import { Run } from "./run.ts";
import { session } from "./session.ts";
import { readAuthSecret, signOut } from "./sign-in.ts";

/** An action's `code`, or a population function. */
export type ScriptFunction = (input: object, options: object, context: object) => unknown;

/** The globals serve one run at a time. */
let previousRun: Promise<unknown> = Promise.resolve();

function callWith(script: ScriptFunction, context: ActionContext): unknown {
  return script(inputOf(context), optionsOf(context), contextOf(context));
}

async function readClipboard(): Promise<void> {
  if (!session.permissions.includes("clipboard")) return;
  session.clipboard = await session.tabext.clipboard.read();
}

async function runAlone(script: ScriptFunction, run: Run): Promise<string | undefined> {
  await readClipboard();
  if (session.permissions.includes("secrets")) session.authSecret = await readAuthSecret();
  Object.assign(session, { run, context: run.call, networkError: undefined });
  try {
    return await run.complete(() => callWith(script, run.call));
  } catch (error) {
    if (error instanceof SignInRequired && session.authSecret) await signOut();
    throw explain(error);
  } finally {
    session.run = undefined;
  }
}

export function asHandler(script: ScriptFunction): ActionHandler {
  return (call) => {
    const result = previousRun.then(() => runAlone(script, new Run(call)));
    previousRun = result.catch(() => undefined);
    return result;
  };
}

export async function populate(script: ScriptFunction, context: ActionContext): Promise<unknown> {
  await readClipboard();
  Object.assign(session, { context, populating: true });
  try {
    return callWith(script, context);
  } finally {
    Object.assign(session, { context: session.run?.call ?? context, populating: false });
  }
}
