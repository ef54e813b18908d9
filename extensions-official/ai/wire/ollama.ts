import * as v from "valibot";
import { messagesOf, optionalText, readAs, type WireFormat } from "./format.ts";

const REPLY = v.object({ message: v.object({ content: optionalText }), done_reason: optionalText });

const MODELS = v.object({
  models: v.nullable(
    v.array(v.object({ name: v.string(), details: v.nullish(v.object({ family: optionalText })) })),
    [],
  ),
});

const EMBEDDING_MODEL = /embed|bert\b/;

/** Ollama's own API. */
export const ollamaFormat: WireFormat = {
  prefix: "api",
  chatPath: "chat",
  modelsPath: "tags",
  modelsQuery: "",
  headers: {},
  auth: "bearer",

  writeChat: (chat) => ({
    model: chat.model,
    messages: messagesOf(chat),
    stream: false,
    // Reasoning would use up the token limit while the user waits.
    think: false,
    options: { temperature: chat.temperature, num_predict: chat.maxTokens },
  }),

  readReply(body) {
    const { message, done_reason: reason } = readAs(REPLY, body);
    return { text: message.content ?? "", truncated: reason === "length", refusal: undefined };
  },

  readModels(body) {
    const forChat = readAs(MODELS, body).models.filter(
      ({ name, details }) => !EMBEDDING_MODEL.test(`${name} ${details?.family ?? ""}`),
    );
    return { models: forChat.map((model) => model.name) };
  },
};
