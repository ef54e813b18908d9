import { TabextError, type ModelAnswer, type ModelRequest, type Tabext } from "@tabext/sdk";
import { sendChat } from "./chat.ts";
import { redact } from "./failure.ts";
import { chooseModel } from "./models.ts";
import { readSettings, type Settings } from "./settings.ts";
import type { Reply } from "./wire/format.ts";

export const CUT_OFF_WARNING = "The AI's answer was cut off. Raise max_tokens in the AI options.";

function answerOf({ text, truncated, refusal }: Reply, settings: Settings): ModelAnswer {
  if (refusal !== undefined) {
    throw new TabextError("failed", `The model refused: ${redact(refusal, settings.key)}`);
  }
  // The first line keeps its indentation, since the answer may be code.
  const trimmed = text.trimEnd().replace(/^\s*\n|^ (?=\S)/, "");
  if (trimmed !== "") return { text: trimmed, truncated };
  if (!truncated) throw new TabextError("failed", "The model gave an empty answer.");
  throw new TabextError(
    "settings",
    `The answer is empty: the model's reasoning used up all ${settings.maxTokens} tokens. ` +
      "Raise max_tokens in the AI options.",
  );
}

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
  return { ...answerOf(reply, settings), model };
}
