import type { App, Awaitable, Disposable, RichText } from "./common.ts";

/** The selection that an action was chosen for. */
export interface ActionCall {
  /** The whole selection. It has `html` only when the action captures it. */
  selection: RichText;
  /** The part that the action's requirements and regex narrowed it to. */
  text: string;
  app: App | undefined;
  /** Aborted when the user cancels. */
  signal: AbortSignal;
}

/** Runs an action. A string that it returns goes to the action's `after` step. */
export type ActionHandler = (call: ActionCall) => Awaitable<string | void>;

/** Contributes buttons to the bar over selected text. */
export interface Actions {
  /** Supplies the code of an action that the config declares, by its identifier. */
  register(identifier: string, handler: ActionHandler): Disposable;
}
