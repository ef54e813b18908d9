import { TabextError, type ModelAnswer, type ModelRequest, type Tabext } from "@tabext/sdk";
import { answerOf } from "./answer.ts";
import { sendChat } from "./chat.ts";
import { chooseModel } from "./models.ts";
import { readSettings } from "./settings.ts";

export const CUT_OFF_WARNING = "The AI's answer was cut off. Raise max_tokens in the AI options.";

/** Asks the user's model. Also gives the model's id, which may have been picked for them. */
export async function ask(
  tabext: Tabext,
  { prompt, system, signal }: ModelRequest,
): Promise<ModelAnswer & { model: string }> {
  if (prompt.trim() === "") throw new TabextError("invalid", "The prompt for the AI is empty.");
  const settings = await readSettings(tabext);
  const connection = { net: tabext.net, settings, signal };
  const model = await chooseModel(connection);
  const reply = await sendChat(tabext.storage, connection, {
    model,
    prompt,
    system: [settings.system, system].filter(Boolean).join("\n\n"),
    temperature: settings.temperature,
    maxTokens: settings.maxTokens,
    legacyTokenLimit: false,
  });
  return { ...answerOf(reply, prompt, settings), model };
}
