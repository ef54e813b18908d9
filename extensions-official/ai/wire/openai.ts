import * as v from "valibot";
import {
  joinText,
  messagesOf,
  optionalText,
  readAs,
  textBlocks,
  type WireFormat,
} from "./format.ts";

const REPLY = v.object({
  choices: v.array(
    v.object({
      finish_reason: optionalText,
      message: v.nullish(
        v.object({ content: v.union([optionalText, textBlocks]), refusal: optionalText }),
      ),
    }),
  ),
});

const MODELS = v.object({ data: v.array(v.object({ id: v.string() })) });

/** The list has no capability flags, so other kinds of model are known by their names. */
const NOT_FOR_CHAT =
  /embed|whisper|dall-e|moderation|transcribe|realtime|\b(tts|image|imagine|sora)\b/;

const REASONING_MODEL = /^(o\d|gpt-[5-9](?!-chat))/;

/** Chat Completions, as OpenAI, xAI, Azure and many local servers speak it. */
export const openAiFormat: WireFormat = {
  prefix: "v1",
  chatPath: "chat/completions",
  modelsPath: "models",
  auth: "bearer",

  writeChat: (chat) => ({
    model: chat.model,
    messages: messagesOf(chat),
    [chat.legacyTokenLimit ? "max_tokens" : "max_completion_tokens"]: chat.maxTokens,
    temperature: REASONING_MODEL.test(chat.model) ? undefined : chat.temperature,
  }),

  readReply(body) {
    const [choice] = readAs(REPLY, body).choices;
    const content = choice?.message?.content ?? "";
    const filtered = choice?.finish_reason === "content_filter";
    return {
      text: typeof content === "string" ? content : joinText(content),
      finishReason: choice?.finish_reason || undefined,
      refusal: choice?.message?.refusal || (filtered ? "A content filter stopped it." : undefined),
    };
  },

  readModels(body) {
    const ids = readAs(MODELS, body).data.map((model) => model.id);
    const forChat = ids.filter((id) => !NOT_FOR_CHAT.test(id)).sort();
    return { models: forChat.map((id) => ({ id })) };
  },
};
