/** Puts the globals in the state that a script expects, around each call into it. */
import type { ActionContext, ActionHandler } from "@tabext/sdk";
import { contextOf, inputOf, optionsOf } from "./input.ts";
import { Run } from "./run.ts";
import { explain, session, SignInRequired } from "./session.ts";
import { readAuthSecret, signOut } from "./sign-in.ts";

/** An action's `code`, or a population function. */
export type ScriptFunction = (input: object, options: object, context: object) => unknown;

/** The globals serve one run at a time. */
let previousRun: Promise<unknown> = Promise.resolve();

function callWith(script: ScriptFunction, input: object, context: ActionContext): unknown {
  const [options, place] = [optionsOf(context), contextOf(context)];
  return session.contextFirst ? script(input, place, options) : script(input, options, place);
}

async function readClipboard(): Promise<void> {
  if (!session.permissions.includes("clipboard")) return;
  session.clipboard = await session.tabext.clipboard.read();
}

async function runAlone(
  script: ScriptFunction,
  input: object,
  run: Run,
): Promise<string | undefined> {
  await readClipboard();
  if (session.permissions.includes("secrets")) session.authSecret = await readAuthSecret();
  Object.assign(session, { run, context: run.call, networkError: undefined });
  try {
    return await run.complete(() =>
      callWith(script, Object.assign(input, inputOf(run.call)), run.call),
    );
  } catch (error) {
    if (error instanceof SignInRequired && session.authSecret) await signOut();
    throw explain(error);
  } finally {
    session.run = undefined;
  }
}

/**
 * `input` is what the population function that made the action was given. The action may have
 * kept it, and expects to find there the HTML that is captured only at the click.
 */
export function asHandler(script: ScriptFunction, input?: object): ActionHandler {
  return (call) => {
    const result = previousRun.then(() => runAlone(script, input ?? {}, new Run(call)));
    previousRun = result.catch(() => undefined);
    return result;
  };
}

/** Throwing is how many of these say that they have nothing for a text. */
export async function populate(
  script: ScriptFunction,
  input: object,
  context: ActionContext,
): Promise<unknown> {
  await readClipboard();
  Object.assign(session, { context, populating: true });
  try {
    return callWith(script, input, context);
  } catch (error) {
    console.warn(error);
    return undefined;
  } finally {
    Object.assign(session, { context: session.run?.call ?? context, populating: false });
  }
}
