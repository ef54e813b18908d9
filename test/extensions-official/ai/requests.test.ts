import { expect, test } from "vitest";
import { chatRequest } from "../../../extensions-official/ai/endpoints.ts";
import { redact } from "../../../extensions-official/ai/failure.ts";
import { requestedWait } from "../../../extensions-official/ai/retry.ts";
import { readSettings } from "../../../extensions-official/ai/settings.ts";

const DEFAULTS = { api_key: "k", auth_style: "default", endpoint_style: "standard" };

const settingsFor = (options, variables = {}) =>
  readSettings({
    options: { all: async () => ({ ...DEFAULTS, ...options }) },
    env: { get: async (name) => variables[name] },
  });

/** Builds a request, and sends nothing. */
const requestFor = (settings, model = "m") =>
  chatRequest(settings, { model, prompt: "Hi", system: "", temperature: 0.7, maxTokens: 9 });

test.each([
  [{ provider: "openai" }, "https://api.openai.com/v1/chat/completions"],
  [{ provider: "xai" }, "https://api.x.ai/v1/chat/completions"],
  [
    { provider: "anthropic", endpoint_style: "bedrock-path" },
    "https://api.anthropic.com/v1/messages",
  ],
  [{ provider: "ollama" }, "http://127.0.0.1:11434/api/chat"],
  [{ provider: "ollama", base_url: "http://h.test/v1" }, "http://h.test/api/chat"],
  [{ provider: "openai", base_url: "http://h.test/v1/" }, "http://h.test/v1/chat/completions"],
  [
    { provider: "openai", base_url: "http://h.test/v1beta/openai" },
    "http://h.test/v1beta/openai/chat/completions",
  ],
  [
    { provider: "openai", base_url: "http://h.test/x/chat/completions?v=1" },
    "http://h.test/x/chat/completions?v=1",
  ],
  [{ provider: "anthropic", base_url: "http://h.test/team/" }, "http://h.test/team/v1/messages"],
  [
    { provider: "anthropic", base_url: "http://h.test/team", endpoint_style: "bedrock-path" },
    "http://h.test/team/model/m/messages",
  ],
  [
    {
      provider: "openai",
      base_url: "http://h.test",
      endpoint_style: "custom",
      custom_path: "/d/{model}/c?api-version=1",
    },
    "http://h.test/d/m/c?api-version=1",
  ],
])("%j is sent to %s", async (options, url) => {
  expect(requestFor(await settingsFor(options)).url).toBe(url);
});

test.each([
  ["0.0.0.0", "http://127.0.0.1:11434/"],
  ["box.test", "http://box.test:11434/"],
  ["[::1]:8000", "http://[::1]:8000/"],
  ["https://box.test", "https://box.test/"],
])("OLLAMA_HOST=%s means %s", async (host, url) => {
  expect((await settingsFor({ provider: "ollama" }, { OLLAMA_HOST: host })).base.href).toBe(url);
});

test.each([
  [{ provider: "openai" }, "from-env"],
  [{ provider: "openai", base_url: "https://api.openai.com/v1" }, "from-env"],
  [{ provider: "openai", base_url: "http://api.openai.com" }, ""],
  [{ provider: "openai", base_url: "https://api.openai.com.h.test" }, ""],
  [{ provider: "openai", base_url: "https://h.test", send_env_key: true }, "from-env"],
  [{ provider: "ollama", base_url: "https://ollama.com" }, "from-env"],
  [{ provider: "ollama", base_url: "https://h.test" }, ""],
])("with %j, the environment gives the key %j", async (options, key) => {
  const variables = { OPENAI_API_KEY: "from-env", OLLAMA_API_KEY: "from-env" };
  expect((await settingsFor({ api_key: "", ...options }, variables)).key).toBe(key);
});

test.each([
  ["anthropic", "bearer", { authorization: "Bearer k" }],
  ["openai", "x-api-key", { "x-api-key": "k" }],
])("a gateway for %s can take the key as %s", async (provider, auth_style, headers) => {
  const settings = await settingsFor({ provider, auth_style, base_url: "http://h.test" });
  expect(settings.authHeaders).toEqual(headers);
});

test.each([
  ["openai", ["gpt-4o", "gpt-5-chat-latest", "other"], ["o3-mini", "gpt-5", "gpt-5.1", "gpt-6"]],
  [
    "anthropic",
    ["claude-3-5-haiku", "claude-sonnet-4-20250514", "us.anthropic.claude-opus-4-6-v1", "alias"],
    ["claude-opus-4-7", "claude-opus-4-10", "claude-sonnet-5", "claude-next"],
  ],
])("%s gets a temperature only for the models that take one", async (provider, take, refuse) => {
  const settings = await settingsFor({ provider });
  const hasOne = (model) => requestFor(settings, model).body.temperature !== undefined;
  expect([...take, ...refuse].filter(hasOne)).toEqual(take);
});

test.each([
  [{ temperature: "3" }, /temperature must be a number from 0 to 2/],
  [{ max_tokens: "lots" }, /max_tokens must be a whole number/],
  [{ base_url: "localhost:8080" }, /starts with https/],
  [{ api_key: "" }, /OPENAI_API_KEY/],
  [{ api_key: "a\nb" }, /stray character/],
  [{ base_url: "http://h.test", auth_style: "custom" }, /auth_header/],
  [{ base_url: "http://h.test", endpoint_style: "bedrock-path" }, /needs the provider Anthropic/],
])("the options %j are refused with their cause", async (options, cause) => {
  await expect(settingsFor({ provider: "openai", ...options })).rejects.toThrow(cause);
});

test("Retry-After is read in each form, and a bad or past one is ignored", () => {
  const wait = (headers) => requestedWait({ headers });
  expect(wait({ "retry-after-ms": "250", "retry-after": "9" })).toBe(250);
  expect(wait({ "retry-after": "1.5" })).toBe(1500);
  expect(wait({ "retry-after": new Date(Date.now() + 3_600_000).toUTCString() })).toBeGreaterThan(
    3e6,
  );
  for (const bad of ["soon", "-1", "", new Date(0).toUTCString()]) {
    expect(wait({ "retry-after": bad })).toBeUndefined();
  }
});

test("a key is removed from a message whole, cut or starred", () => {
  const message = "Got sk-live-abcdef123456, sk-live-abc... or sk-li****3456.";
  expect(redact(message, "sk-live-abcdef123456")).toBe("Got [key], [key]... or [key].");
});
