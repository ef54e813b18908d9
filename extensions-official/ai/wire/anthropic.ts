import * as v from "valibot";
import {
  joinText,
  optionalText,
  readAs,
  textBlocks,
  type Chat,
  type WireFormat,
} from "./format.ts";

const REPLY = v.object({
  content: textBlocks,
  stop_reason: optionalText,
  stop_details: v.nullish(v.object({ category: optionalText, explanation: optionalText })),
});

const MODELS = v.object({
  data: v.array(v.object({ id: v.string() })),
  has_more: v.nullish(v.boolean()),
  last_id: optionalText,
});

const MODELS_QUERY = "limit=1000";

/** Claude takes a temperature of at most 1, and after the 4.6 models none at all. */
function temperatureFor({ model, temperature }: Chat): number | undefined {
  const fourth = /claude-(?:opus|sonnet|haiku)-4(?:[-.](\d\d?)(?!\d))?/.exec(model);
  const isOlder = fourth ? Number(fourth[1] ?? 0) <= 6 : model.includes("claude-3");
  if (temperature === undefined || (model.includes("claude") && !isOlder)) return undefined;
  return Math.min(temperature, 1);
}

/** The Messages API. */
export const anthropicFormat: WireFormat = {
  prefix: "v1",
  chatPath: "messages",
  modelsPath: "models",
  modelsQuery: MODELS_QUERY,
  // The later version refuses a temperature for every model.
  headers: { "anthropic-version": "2023-06-01" },
  auth: "x-api-key",

  writeChat: (chat) => ({
    model: chat.model,
    max_tokens: chat.maxTokens,
    system: chat.system || undefined,
    messages: [{ role: "user", content: chat.prompt }],
    temperature: temperatureFor(chat),
  }),

  readReply(body) {
    const { content, stop_reason: reason, stop_details: details } = readAs(REPLY, body);
    const explanation = details?.explanation || details?.category || "It gave no reason.";
    return {
      text: joinText(content),
      finishReason: reason || undefined,
      refusal: reason === "refusal" ? explanation : undefined,
    };
  },

  readModels(body) {
    const page = readAs(MODELS, body);
    const after = page.has_more ? page.last_id : undefined;
    return {
      models: page.data,
      next: after ? `${MODELS_QUERY}&after_id=${encodeURIComponent(after)}` : undefined,
    };
  },
};
