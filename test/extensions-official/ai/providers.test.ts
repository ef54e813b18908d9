import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createAiUser, testAiUser } from "./ai-user.ts";
import { anthropicError, CLAUDE_MODELS, KEY, openAiError, openAiReply } from "./contracts.ts";

const HI = { role: "user", content: "Hi" };

function expectFailure(result, cause, requestCount = 1) {
  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toMatch(cause);
  expect(result.requests).toHaveLength(requestCount);
}

describe("OpenAI", () => {
  let ai;
  beforeAll(async () => (ai = await createAiUser("openai")).remove);
  const ask = (...replies) => ai.expand("{ai: Hi}", replies);

  test("a request has the default temperature and token limit, and no blank system prompt", async () => {
    const { stdout, requests } = await ask();
    expect(stdout).toBe("«Hi»");
    expect(requests.map((request) => request.body)).toEqual([
      { model: "gpt-4o", messages: [HI], max_completion_tokens: 1024, temperature: 0.7 },
    ]);
  });

  test("a 429 is tried again after its Retry-After, and so is a dropped connection", async () => {
    const limited = { ...openAiError(429, "Slow down"), headers: { "retry-after": "1" } };
    const { stdout, requests } = await ask(limited, (request) => void request.drop());
    expect(stdout).toBe("«Hi»");
    expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(990);
  });

  test("an HTML error page is tried three times, and named without its markup", async () => {
    const body = "<html><head><title>502 Bad Gateway</title></head></html>";
    const page = { status: 502, body, headers: { "retry-after-ms": "1" } };
    const result = await ask(page, page, page);
    expectFailure(result, /HTTP 502.*HTML page, "502 Bad Gateway"/, 3);
    expect(result.stderr).not.toContain("<");
  });

  test.each([
    [
      "a billing 429",
      openAiError(429, "No credit.", { type: "insufficient_quota" }),
      /billing.*No credit/,
    ],
    [
      "a long wait",
      { ...openAiError(429, "Later"), headers: { "retry-after": "120" } },
      /Try again in 120 seconds/,
    ],
    [
      "x-should-retry: false",
      { ...openAiError(500, "Final"), headers: { "x-should-retry": "false" } },
      /Final/,
    ],
    ["a refusal", openAiReply({ content: null, refusal: "Not that." }), /refused: Not that/],
    ["a filtered answer", openAiReply({ content: "Some" }, "content_filter"), /content filter/],
    ["an empty answer", openAiReply({ content: " \n" }), /empty answer/],
    [
      "tokens spent on reasoning",
      openAiReply({ content: null }, "length"),
      /reasoning used up all 1024/,
    ],
    ["an error with the status 200", { body: { error: { message: "Not OK" } } }, /Not OK/],
    [
      "an error in a choice",
      { body: { choices: [{ message: { content: "Some" }, error: { message: "Lost" } }] } },
      /unusable reply.*Lost/,
    ],
    ...["error", "insufficient_system_resource", "tool_calls", "new_reason"].map((reason) => [
      `the finish reason ${reason}`,
      openAiReply({ content: "Some" }, reason),
      new RegExp(`did not finish.*${reason}`),
    ]),
    [
      "reasoning that never ends",
      openAiReply({ content: "<think>Let me see" }, "length"),
      /reasoning used up/,
    ],
    [
      "Gemini's error in an array",
      { status: 400, body: [{ error: { code: 400, message: "No such place" } }] },
      /HTTP 400.*No such place/,
    ],
    ["FastAPI's detail", { status: 403, body: { detail: "Not yours" } }, /HTTP 403.*Not yours/],
    [
      "FastAPI's list of faults",
      { status: 422, body: { detail: [{ loc: ["body", "user"], msg: "Field required" }] } },
      /body\.user: Field required/,
    ],
    ["another provider's reply", { body: { content: [] } }, /not in this provider's format/],
    [
      "an error that echoes the key",
      openAiError(401, `Bad key ${KEY}.`),
      /API key.*Bad key \[key\]\./,
    ],
  ])("%s inserts nothing, names the cause and is not tried again", async (_, reply, cause) => {
    expectFailure(await ask(reply), cause);
  });

  test("a token limit that is too high is named, not the refusal of its older name", async () => {
    const tooHigh = openAiError(400, "Too large.", { param: "max_completion_tokens" });
    expectFailure(await ask(tooHigh), /Too large/, 2);
  });

  test.each(["length", "model_length"])("an answer cut off by %s has a warning", async (reason) => {
    const result = await ask(openAiReply({ content: "Half" }, reason));
    expect(result).toMatchObject({
      code: 0,
      stdout: "Half",
      stderr: expect.stringMatching(/cut off/),
    });
  });

  test.each([
    ["Hi", "<think>\nHmm.\n</think>\n\nHello", "Hello"],
    ["Hi", "Hmm.\n</think>\n\nHello", "Hello"],
    ["Hi", "Write <think>\nthis\n</think>\nfirst", "Write <think>\nthis\n</think>\nfirst"],
    ["Fix <think>teh</think> end", "<think>the</think> end", "<think>the</think> end"],
  ])("for %j, reasoning is taken from %j", async (prompt, content, answer) => {
    const { stdout } = await ai.expand(`{ai: ${prompt}}`, [openAiReply({ content })]);
    expect(stdout).toBe(answer);
  });

  test("the model list leaves out what cannot chat, and Test Connection sends a prompt", async () => {
    const models = await ai.user.json(["ai-models"]);
    expect(models).toEqual(["gpt-4o", "gpt-5", "old-deployment", "reasoner"]);
    expect(await ai.user.output(["ai-test"])).toContain("gpt-4o answered");
    expect(ai.server.requests.at(-1).path).toBe("/v1/chat/completions");
  });

  test.each(["reasoner", "old-deployment"])(
    "the parameter that %s refuses is changed, and remembered",
    async (model) => {
      await ai.set({ model });
      for (const requestCount of [2, 1]) {
        const { stdout, requests } = await ask();
        expect([stdout, requests.length]).toEqual(["«Hi»", requestCount]);
      }
    },
  );
});

test("Mistral's refusal of the token limit's name brings the older one", async () => {
  const ai = await testAiUser("openai");
  const fault = { loc: ["body", "max_completion_tokens"], msg: "Extra inputs are not permitted" };
  const refusal = { status: 422, body: { object: "error", message: { detail: [fault] } } };
  const replies = [refusal, openAiReply({ content: "Oui" })];
  const { stdout, requests } = await ai.expand("{ai: Hi}", replies);
  expect([stdout, requests[1].body.max_tokens]).toEqual(["Oui", 1024]);
});

test("a gateway gets no key from the environment, and its refusal says how to send one", async () => {
  const ai = await testAiUser("openai", { options: { send_env_key: "false" } });
  const result = await ai.expand("{ai: Hi}");
  expectFailure(result, /needs an API key[^]*OPENAI_API_KEY is not sent[^]*send_env_key/);
  expect(JSON.stringify(result.requests)).not.toContain(KEY);
});

describe("Anthropic", () => {
  let ai;
  const options = { system_prompt: "Be brief.", temperature: "1,5", max_tokens: "300" };
  beforeAll(async () => (ai = await createAiUser("anthropic", { options })).remove);
  const ask = (...replies) => ai.expand("{ai: Hi}", replies);

  test("the system prompt is at the top level, the temperature is clamped, and a 529 passes", async () => {
    const { stdout, requests } = await ask(anthropicError(529, "overloaded_error", "Overloaded"));
    expect(stdout).toBe("«Hi»");
    expect(requests[1].body).toEqual({
      model: "claude-sonnet-4-5",
      max_tokens: 300,
      system: "Be brief.",
      messages: [HI],
      temperature: 1,
    });
  });

  test("a refusal after some text inserts nothing", async () => {
    const content = [{ type: "text", text: "Well" }];
    const body = { content, stop_reason: "refusal", stop_details: { explanation: "Policy." } };
    expectFailure(await ask({ body }), /refused: Policy/);
  });

  test("a spend limit is not tried again", async () => {
    const details = { error_code: "enforced_spend_limit_reached" };
    expectFailure(
      await ask(anthropicError(429, "rate_limit_error", "Limit", { details })),
      /billing/,
    );
  });

  test("every page of the model list is fetched", async () => {
    expect(await ai.user.json(["ai-models"])).toEqual(CLAUDE_MODELS);
  });

  test("a Bedrock gateway gets the model in its path and the key in its own header", async () => {
    await ai.set({
      base_url: `${ai.server.url}/team/`,
      model: "arn:aws/claude",
      endpoint_style: "bedrock-invoke",
      auth_style: "custom",
      auth_header: "X-Team-Key",
    });
    const { stdout, requests } = await ask({ body: { content: [{ type: "text", text: "Yes" }] } });
    const [{ url, headers, body }] = requests;
    expect([stdout, url]).toEqual(["Yes", "/team/model/arn%3Aaws%2Fclaude/invoke"]);
    expect([headers["x-team-key"], headers["x-api-key"]]).toEqual([KEY, undefined]);
    expect([body.anthropic_version, body.model]).toEqual(["bedrock-2023-05-31", undefined]);
  });
});

test("xAI's only model is picked, and its 400 for a wrong key is named", async () => {
  const ai = await testAiUser("xai");
  expect((await ai.expand("{ai: Hi}")).stdout).toBe("«Hi»");
  await ai.set({ api_key: "sk-wrong" });
  expectFailure(await ai.expand("{ai: Hi}"), /xAI did not accept the API key/);
});

describe("with nothing configured", () => {
  let ai;
  beforeAll(async () => void (ai = await createAiUser("ollama")));
  afterAll(() => ai.remove());

  test("a running Ollama answers with its first chat model", async () => {
    const { stdout, requests } = await ai.expand("{ai: Hi}");
    expect(stdout).toBe("«Hi»");
    expect(requests.at(-1).body).toMatchObject({
      model: "llama3.2:latest",
      options: { temperature: 0.7, num_predict: 1024 },
    });
  });

  const CLOUD = [{ name: "mine", remote_host: "https://h.test" }, { name: "big:120b-cloud" }];

  test("a cloud model is never picked", async () => {
    const models = [...CLOUD, { name: "llama3.2:latest" }];
    expect((await ai.expand("{ai: Hi}", [{ body: { models } }])).stdout).toBe("«Hi»");
    const result = await ai.expand("{ai: Hi}", [{ body: { models: CLOUD } }]);
    expectFailure(result, /only cloud models.*mine, big:120b-cloud/);
  });

  test("an answer that is not done inserts nothing", async () => {
    const tags = { body: { models: [{ name: "any" }] } };
    const partial = { body: { message: { content: "Half" }, done: false } };
    expectFailure(await ai.expand("{ai: Hi}", [tags, partial]), /did not finish/, 2);
  });

  test("it needs no permission to read a key", async () => {
    await ai.user.output(["permissions", "org.tabext.ai", "--revoke", "env:OLLAMA_API_KEY"]);
    expect((await ai.expand("{ai: Hi}")).stdout).toBe("«Hi»");
  });

  test("an Ollama with no model says how to install one", async () => {
    expectFailure(await ai.expand("{ai: Hi}", [{ body: { models: [] } }]), /ollama pull/);
  });

  test("no Ollama gives the way to set up a provider", async () => {
    await ai.server.stop();
    expectFailure(
      await ai.expand("{ai: Hi}"),
      /Ollama does not answer[^]*option org\.tabext\.ai provider/,
      0,
    );
  });
});
