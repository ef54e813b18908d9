import { type ModelAnswer, type ModelRequest, type Tabext, TabextError } from "@tabext/sdk";
import { sendChat } from "./chat.ts";
import { redact } from "./failure.ts";
import { chooseModel } from "./models.ts";
import { readSettings, type Settings, settingsError } from "./settings.ts";
import type { Reply } from "./wire/format.ts";

const FINISHED = new Set(["stop", "end_turn", "stop_sequence", "eos", "eos_token", "complete"]);
const CUT_OFF = new Set(["length", "max_tokens", "model_length", "model_context_window_exceeded"]);
const LONGEST_REASON = 80;

/** It has no end if the tokens ran out in it. */
const LEADING_REASONING = /^\s*<(think|thinking|thought)>[^]*?(?:<\/\1>|$)/;
/** Some chat templates write the opening tag themselves, so the reply has only the closing one. */
const UNOPENED_REASONING = /^(?:(?!<think>)[^])*?\n<\/(think)>\n/;

export const CUT_OFF_WARNING = "The AI's answer was cut off. Raise max_tokens in the AI options.";

/** A tag that the prompt has too may be the user's own text, coming back. */
function withoutReasoning(text: string, prompt: string): string {
  const [reasoning, tag] = LEADING_REASONING.exec(text) ?? UNOPENED_REASONING.exec(text) ?? [];
  const isReasoning = reasoning !== undefined && !prompt.includes(`${tag}>`);
  return isReasoning ? text.slice(reasoning.length) : text;
}

/** What may be inserted of a reply. It fails unless the answer is whole or has hit a limit. */
function answerOf(reply: Reply, prompt: string, settings: Settings): ModelAnswer {
  if (reply.refusal !== undefined) {
    throw new TabextError("failed", `The model refused: ${redact(reply.refusal, settings.key)}`);
  }
  const reason = reply.finishReason?.toLowerCase() ?? "stop";
  const truncated = CUT_OFF.has(reason);
  if (!truncated && !FINISHED.has(reason)) {
    const shown = redact(reply.finishReason ?? "", settings.key).slice(0, LONGEST_REASON);
    throw new TabextError("failed", `The model did not finish its answer. The reason: ${shown}.`);
  }

  // The first line keeps its indentation, since the answer may be code.
  const text = withoutReasoning(reply.text, prompt)
    .trimEnd()
    .replace(/^\s*\n|^ (?=\S)/, "");
  if (text !== "") return { text, truncated };
  if (!truncated) throw new TabextError("failed", "The model gave an empty answer.");
  throw settingsError(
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
  return { ...answerOf(reply, prompt, settings), model };
}
