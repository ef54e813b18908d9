import { TabextError, type JsonObject } from "@tabext/sdk";
import * as v from "valibot";

/** One request, before it is put in a provider's words. */
export interface Chat {
  model: string;
  prompt: string;
  /** Left out of the request when blank. */
  system: string;
  /** `undefined` for a model that refused it. */
  temperature: number | undefined;
  maxTokens: number;
  /** The server knows only OpenAI's older name for the token limit. */
  legacyTokenLimit: boolean;
}

/** A reply with the status 200. */
export interface Reply {
  text: string;
  /** The provider's own word for why the answer ends. Some gateways give none. */
  finishReason: string | undefined;
  /** Why the model would not answer. */
  refusal?: string | undefined;
}

export interface Model {
  id: string;
  /** The server passes its prompts on to another one. */
  isRemote?: boolean;
}

export interface ModelPage {
  models: Model[];
  /** The query string of the next page. */
  next?: string | undefined;
}

/** The JSON that a family of providers speaks. */
export interface WireFormat {
  /** The path segment between a bare host and the endpoints, such as `v1`. */
  prefix: string;
  chatPath: string;
  modelsPath: string;
  modelsQuery?: string;
  headers?: Record<string, string>;
  auth: "bearer" | "x-api-key";
  writeChat(chat: Chat): JsonObject;
  readReply(body: unknown): Reply;
  readModels(body: unknown): ModelPage;
}

export const optionalText = v.nullish(v.string());

/** Checks a reply's shape. Members that the schema does not name are ignored. */
export function readAs<Output>(schema: v.GenericSchema<unknown, Output>, body: unknown): Output {
  const result = v.safeParse(schema, body);
  if (result.success) return result.output;
  const place = v.getDotPath(result.issues[0]) ?? "the top level";
  throw new TabextError(
    "settings",
    `The reply is not in this provider's format (at ${place}). Check the provider and base URL.`,
  );
}

/** The message list of OpenAI and Ollama. */
export function messagesOf({ system, prompt }: Chat): JsonObject[] {
  const question = { role: "user", content: prompt };
  return system ? [{ role: "system", content: system }, question] : [question];
}

export const textBlocks = v.array(v.object({ type: v.string(), text: optionalText }));

/** Joins the text blocks, and skips reasoning and blocks of unknown types. */
export function joinText(blocks: v.InferOutput<typeof textBlocks>): string {
  return blocks.map((block) => (block.type === "text" ? (block.text ?? "") : "")).join("");
}
