import { TabextError, type ModelAnswer } from "@tabext/sdk";
import { redact } from "./failure.ts";
import type { Settings } from "./settings.ts";
import type { Reply } from "./wire/format.ts";

const FINISHED = new Set(["stop", "end_turn", "stop_sequence", "eos", "eos_token", "complete"]);
const CUT_OFF = new Set(["length", "max_tokens", "model_length", "model_context_window_exceeded"]);
const LONGEST_REASON = 80;

/** It has no end if the tokens ran out in it. */
const LEADING_REASONING = /^\s*<(think|thinking|thought)>[^]*?(?:<\/\1>|$)/;
/** Some chat templates write the opening tag themselves, so the reply has only the closing one. */
const UNOPENED_REASONING = /^(?:(?!<think>)[^])*?\n<\/(think)>\n/;

/** A tag that the prompt has too may be the user's own text, coming back. */
function withoutReasoning(text: string, prompt: string): string {
  const [reasoning, tag] = LEADING_REASONING.exec(text) ?? UNOPENED_REASONING.exec(text) ?? [];
  const isReasoning = reasoning !== undefined && !prompt.includes(`${tag}>`);
  return isReasoning ? text.slice(reasoning.length) : text;
}

/** What may be inserted of a reply. It fails unless the answer is whole or has hit a limit. */
export function answerOf(reply: Reply, prompt: string, settings: Settings): ModelAnswer {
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
  throw new TabextError(
    "settings",
    `The answer is empty: the model's reasoning used up all ${settings.maxTokens} tokens. ` +
      "Raise max_tokens in the AI options.",
  );
}
