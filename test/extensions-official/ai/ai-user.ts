import { onTestFinished } from "vitest";
import { createUser } from "../../support/home.ts";
import { KEY } from "./contracts.ts";
import { startProvider } from "./provider-server.ts";

const MODELS = { openai: "gpt-4o", anthropic: "claude-sonnet-4-5", xai: "", ollama: "" };

/** A user whose AI options point at a local server. It may have the key from the usual variable. */
export async function createAiUser(provider, { options, files, ...serverOptions } = {}) {
  const server = await startProvider(provider, serverOptions);
  const user = createUser(files);
  // Whatever the options say, nothing may go to a real Ollama.
  user.env.OLLAMA_HOST = server.host;
  if (provider !== "ollama") user.env[`${provider.toUpperCase()}_API_KEY`] = KEY;

  async function set(values) {
    for (const [name, value] of Object.entries(values)) {
      if (value) await user.output(["option", "org.tabext.ai", name, value]);
    }
  }
  if (provider !== "ollama") {
    await set({ provider, base_url: server.url, model: MODELS[provider], send_env_key: "true" });
  }
  await set(options ?? {});

  return {
    user,
    server,
    set,
    /** Expands a template, with `replies` sent before the server's own. */
    async expand(template, replies = [], args = []) {
      server.requests.length = 0;
      const script = replies.map((reply) => (typeof reply === "function" ? reply : () => reply));
      server.script.splice(0, Infinity, ...script);
      const result = await user.run(["expand", "--template", template, ...args]);
      return { ...result, requests: [...server.requests] };
    },
    remove: async () => void (await Promise.all([user.remove(), server.stop()])),
  };
}

export async function testAiUser(provider, options) {
  const ai = await createAiUser(provider, options);
  onTestFinished(ai.remove);
  return ai;
}
