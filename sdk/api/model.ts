import { TabextError, type Cancellable, type JsonObject } from "./common.ts";
import type { Tabext } from "./tabext.ts";

/** A question for the user's language model. */
export interface ModelRequest extends Cancellable {
  prompt: string;
  /** Instructions that follow the user's own system prompt. */
  system?: string | undefined;
}

/** What the model said. */
export interface ModelAnswer {
  /** Never empty. */
  text: string;
  /** The answer was cut off at the user's token limit. */
  truncated: boolean;
}

/**
 * Asks the model that the user chose in the AI extension's options. Needs the permission
 * `extension:org.tabext.ai`, and no `network`: that extension sends the request and keeps the key.
 * Rejects, naming the cause, on an error, a refusal or an empty answer.
 */
export async function askModel(
  tabext: Pick<Tabext, "commands">,
  { prompt, system, signal }: ModelRequest,
): Promise<ModelAnswer> {
  const value = await tabext.commands.call("org.tabext.ai", "ask", { prompt, system }, { signal });
  const { text, truncated } = (value ?? {}) as JsonObject;
  if (typeof text !== "string") throw new TabextError("failed", "The model gave no answer.");
  return { text, truncated: truncated === true };
}
