import { TabextError } from "@tabext/sdk";
import * as v from "valibot";
import { type Chat, messagesOf, optionalText, readAs, type WireFormat } from "./format.ts";

const REPLY = v.object({
  message: v.object({ content: optionalText }),
  done: v.nullish(v.boolean()),
  done_reason: optionalText,
  prompt_eval_count: v.nullish(v.number(), 0),
});

const MODEL = v.object({
  name: v.string(),
  remote_host: optionalText,
  details: v.nullish(v.object({ family: optionalText })),
});

const MODELS = v.object({ models: v.nullable(v.array(MODEL), []) });

const EMBEDDING_MODEL = /embed|bert\b/;

/** In tokens. `usual` is Ollama's default, and any context is a multiple of `step`. */
const CONTEXT = { usual: 4096, step: 2048, forTemplate: 256 };
/** Few enough for code and for most scripts. English has about four. */
const BYTES_A_TOKEN = 2;

/** Each new size loads the model again, so a short chat names none, and the sizes are few. */
function contextFor({ system, prompt, maxTokens }: Chat): number | undefined {
  const bytes = new TextEncoder().encode(system + prompt).length;
  const tokens = bytes / BYTES_A_TOKEN + CONTEXT.forTemplate + maxTokens;
  return tokens > CONTEXT.usual ? 2 ** Math.ceil(Math.log2(tokens)) : undefined;
}

/** An Ollama that does not know `truncate` cuts the prompt to exactly its context. */
function fillsAContext(promptTokens: number): boolean {
  return promptTokens > 0 && promptTokens % CONTEXT.step === 0;
}

/** Ollama's own API. */
export const ollamaFormat: WireFormat = {
  prefix: "api",
  chatPath: "chat",
  modelsPath: "tags",
  auth: "bearer",

  writeChat: (chat) => ({
    model: chat.model,
    messages: messagesOf(chat),
    stream: false,
    // Reasoning would use up the token limit while the user waits.
    think: false,
    // Else it drops the start of a long prompt, and answers as if all were well.
    truncate: false,
    shift: false,
    options: {
      temperature: chat.temperature,
      num_predict: chat.maxTokens,
      num_ctx: contextFor(chat),
    },
  }),

  readReply(body) {
    const reply = readAs(REPLY, body);
    if (fillsAContext(reply.prompt_eval_count)) {
      const cause = `it fills the model's context length of ${reply.prompt_eval_count} tokens`;
      throw new TabextError("limit", `The prompt is too long for Ollama: ${cause}.`);
    }
    return {
      text: reply.message.content ?? "",
      finishReason: reply.done === false ? "not done" : reply.done_reason || undefined,
    };
  },

  readModels(body) {
    const forChat = readAs(MODELS, body).models.filter(
      ({ name, details }) => !EMBEDDING_MODEL.test(`${name} ${details?.family ?? ""}`),
    );
    return {
      models: forChat.map((model) => ({ id: model.name, isRemote: Boolean(model.remote_host) })),
    };
  },
};
