// Each provider's documented behaviour: what it answers, and what it rejects.

export const KEY = "sk-test-0123456789abcdef";

const extraField = (body, allowed) => Object.keys(body).find((name) => !allowed.includes(name));
const promptOf = (body) => body.messages.at(-1).content;
const isJsonPost = ({ method, headers }) =>
  method === "POST" && headers["content-type"] === "application/json";

export const openAiError = (status, message, more = {}) => ({
  status,
  body: { error: { message, type: "invalid_request_error", param: null, code: null, ...more } },
});

export const openAiReply = (message, finish_reason = "stop") => ({
  body: { choices: [{ index: 0, message: { role: "assistant", ...message }, finish_reason }] },
});

const OPENAI_MODELS = ["gpt-4o", "gpt-5", "text-embedding-3-small", "reasoner", "old-deployment"];

async function openai(request, model) {
  const { path, headers, body } = request;
  if (headers.authorization !== `Bearer ${KEY}`) {
    return openAiError(401, `Incorrect API key provided: ${headers.authorization?.slice(7)}.`);
  }
  if (path === "/v1/models") return { body: { data: OPENAI_MODELS.map((id) => ({ id })) } };
  if (path !== "/v1/chat/completions" || !isJsonPost(request))
    return openAiError(404, "Invalid URL");
  if (!OPENAI_MODELS.includes(body.model)) {
    return openAiError(404, `The model \`${body.model}\` does not exist.`);
  }
  const limit = body.model === "old-deployment" ? "max_tokens" : "max_completion_tokens";
  const extra = extraField(body, ["model", "messages", "temperature", limit]);
  if (extra) return openAiError(400, `Unsupported parameter: '${extra}'.`, { param: extra });
  if (["gpt-5", "reasoner"].includes(body.model) && (body.temperature ?? 1) !== 1) {
    const more = { param: "temperature", code: "unsupported_value" };
    return openAiError(400, "Only the default (1) value is supported.", more);
  }
  return openAiReply({ content: await model(promptOf(body)), refusal: null });
}

async function xai(request, model) {
  const { path, headers, body } = request;
  if (headers.authorization !== `Bearer ${KEY}`) {
    const error = "Incorrect API key provided: sk***ng.";
    return { status: 400, body: { code: "Client specified an invalid argument", error } };
  }
  if (path === "/v1/models") return { body: { data: [{ id: "grok-4" }] } };
  if (path !== "/v1/chat/completions" || !isJsonPost(request)) return { status: 404, body: "" };
  const extra = extraField(body, ["model", "messages", "temperature", "max_completion_tokens"]);
  if (extra) return { status: 400, body: { code: "invalid", error: `${extra} is not supported` } };
  return openAiReply({ content: await model(promptOf(body)), reasoning_content: "Thinking." });
}

export const anthropicError = (status, type, message, more = {}) => ({
  status,
  body: { type: "error", error: { type, message, ...more } },
});

export const CLAUDE_MODELS = ["claude-sonnet-4-5", "claude-opus-4-7", "claude-sonnet-5"];

/** Two models a page, whatever limit is asked for. */
function claudeModels(query) {
  const start = CLAUDE_MODELS.indexOf(query.get("after_id")) + 1;
  const ids = CLAUDE_MODELS.slice(start, start + 2);
  const has_more = start + 2 < CLAUDE_MODELS.length;
  return { body: { data: ids.map((id) => ({ id })), has_more, last_id: ids.at(-1) } };
}

async function anthropic(request, model) {
  const { path, headers, body } = request;
  const invalid = (message) => anthropicError(400, "invalid_request_error", message);
  if (headers["x-api-key"] !== KEY)
    return anthropicError(401, "authentication_error", "invalid x-api-key");
  if (headers["anthropic-version"] !== "2023-06-01")
    return invalid("anthropic-version is required");
  if (path === "/v1/models") return claudeModels(request.query);
  if (path !== "/v1/messages" || !isJsonPost(request)) {
    return anthropicError(404, "not_found_error", "Not found");
  }
  const extra = extraField(body, ["model", "messages", "max_tokens", "system", "temperature"]);
  if (extra) return invalid(`${extra}: Extra inputs are not permitted`);
  if (!Number.isInteger(body.max_tokens)) return invalid("max_tokens: Field required");
  if (body.messages.some(({ role }) => role === "system"))
    return invalid('Unexpected role "system"');
  if (body.temperature > 1) return invalid("temperature: range: 0..1");
  if (CLAUDE_MODELS.slice(1).includes(body.model) && (body.temperature ?? 1) !== 1) {
    return invalid("`temperature` is deprecated for this model.");
  }
  const text = await model(promptOf(body));
  const content = [
    { type: "thinking", thinking: "Thinking." },
    { type: "text", text: text.slice(0, 1) },
    { type: "text", text: text.slice(1) },
  ];
  return { body: { type: "message", content, stop_reason: "end_turn" } };
}

const OLLAMA_MODELS = ["nomic-embed-text:latest", "llama3.2:latest"];

async function ollama({ method, path, body }, model) {
  if (path === "/api/tags") return { body: { models: OLLAMA_MODELS.map((name) => ({ name })) } };
  if (path !== "/api/chat" || method !== "POST") return { status: 404, body: "404 page not found" };
  if (body.model === OLLAMA_MODELS[0])
    return { status: 400, body: { error: "does not support chat" } };
  if (body.model !== OLLAMA_MODELS[1]) {
    return { status: 404, body: { error: `model '${body.model}' not found` } };
  }
  const message = { role: "assistant", content: await model(promptOf(body)) };
  const last = { message, done: true, done_reason: "stop" };
  if (body.stream === false) return { body: last };
  return { body: `${JSON.stringify({ message, done: false })}\n${JSON.stringify(last)}\n` };
}

export const CONTRACTS = { openai, xai, anthropic, ollama };
