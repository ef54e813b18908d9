import { anthropicFormat } from "./wire/anthropic.ts";
import type { WireFormat } from "./wire/format.ts";
import { ollamaFormat } from "./wire/ollama.ts";
import { openAiFormat } from "./wire/openai.ts";

export interface Provider {
  name: string;
  address: string;
  keyVariable: string;
  /** The service that issues its keys, if that is not at `address`. */
  keyAddress?: string;
  format: WireFormat;
  timeoutSeconds: number;
}

export const OLLAMA: Provider = {
  name: "Ollama",
  address: "http://127.0.0.1:11434",
  keyVariable: "OLLAMA_API_KEY",
  keyAddress: "https://ollama.com",
  format: ollamaFormat,
  // The first request also loads the model.
  timeoutSeconds: 180,
};

export const ANTHROPIC: Provider = {
  name: "Anthropic",
  address: "https://api.anthropic.com",
  keyVariable: "ANTHROPIC_API_KEY",
  format: anthropicFormat,
  timeoutSeconds: 60,
};

const OPENAI: Provider = {
  name: "OpenAI",
  address: "https://api.openai.com",
  keyVariable: "OPENAI_API_KEY",
  format: openAiFormat,
  timeoutSeconds: 60,
};

const XAI: Provider = {
  name: "xAI",
  address: "https://api.x.ai",
  keyVariable: "XAI_API_KEY",
  format: openAiFormat,
  timeoutSeconds: 60,
};

/** By the value of the `provider` option. */
export const PROVIDERS = new Map([
  ["ollama", OLLAMA],
  ["openai", OPENAI],
  ["anthropic", ANTHROPIC],
  ["xai", XAI],
]);
