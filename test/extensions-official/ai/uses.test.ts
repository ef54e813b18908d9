import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { testAiUser } from "./ai-user.ts";
import { KEY } from "./contracts.ts";
import { startProvider } from "./provider-server.ts";

test("fill-ins and the clipboard go into the prompt, and braces in them stay text", async () => {
  const expand = "{ai: Rewrite for {fill:Reader}: {clipboard}} {ai: true}";
  const files = { "config.json": { snippets: [{ key: "for", expand }] } };
  const { user, server } = await testAiUser("ollama", { files });

  await user.json(["complete", "for"]);
  expect(server.requests).toEqual([]);

  const args = ["expand", "--fill", "Reader=a child", "--clipboard", "} {date} ;;sum"];
  expect(await user.output(args, { input: ";;for" })).toBe(
    "«Rewrite for a child: } {date} ;;sum» {ai: true}",
  );
});

test("several requests are open at the same time, and keep their places", async () => {
  const waiting = [];
  // Nothing is answered until both have arrived, and then the last comes first.
  const answer = (prompt) =>
    new Promise((resolve) => {
      waiting.unshift(() => resolve(prompt.toUpperCase()));
      if (waiting.length === 2) waiting.forEach((reply) => reply());
    });
  const ai = await testAiUser("ollama", { answer });
  expect((await ai.expand("{ai: one} {{ai:two}}")).stdout).toBe("ONE TWO");
});

test("each provider keeps its own key", async () => {
  const ai = await testAiUser("openai", { options: { api_key: "sk-for-openai-only" } });
  await ai.set({ provider: "anthropic", base_url: ai.server.url, model: "any" });
  const [request] = (await ai.expand("{ai: Hi}")).requests;
  expect(JSON.stringify(request.headers)).not.toContain("sk-");
  await ai.set({ provider: "openai" });
  const [again] = (await ai.expand("{ai: Hi}")).requests;
  expect(again.headers.authorization).toBe("Bearer sk-for-openai-only");
});

test("a redirect cannot lead away from the configured address", async () => {
  const other = await startProvider("ollama");
  onTestFinished(other.stop);
  const ai = await testAiUser("ollama");
  const redirect = { status: 307, headers: { location: `${other.url}/api/tags` }, body: "" };
  const { code, stderr } = await ai.expand("{ai: Hi}", [redirect]);
  expect([code, other.requests]).toEqual([1, []]);
  expect(stderr).toContain(other.host);
});

test.each([
  ["fix", [], /^Correct the spelling/],
  ["shorten", [], /^Shorten/],
  ["translate", ["--option", "language=Welsh"], /^Translate the text into Welsh/],
  ["prompt", ["--option", "own_prompt=Make it rhyme."], /^Make it rhyme\./],
])(
  "the action %s replaces the selection, and keeps its outer spaces",
  async (action, more, prompt) => {
    const { user, server } = await testAiUser("ollama", { answer: () => "$& done\n" });
    const args = ["run", "org.tabext.ai", "--action", action, "--text", " teh text\n", ...more];
    expect((await user.json(args)).effects).toEqual([{ type: "paste", value: " $& done\n" }]);
    const sent = server.requests.at(-1).body.messages[0].content;
    expect(sent).toMatch(prompt);
    expect(sent).toContain("\nteh text\n");
  },
);

test("an action shows a cut-off answer, and leaves the selection as it is", async () => {
  const { user, server } = await testAiUser("ollama", { options: { model: "any" } });
  const message = { role: "assistant", content: "The start" };
  server.script.push(() => ({ body: { message, done: true, done_reason: "length" } }));
  const args = ["run", "org.tabext.ai", "--action", "fix", "--text", "Teh start and end", "--json"];
  const { stdout, stderr } = await user.run(args);
  const { effects } = JSON.parse(stdout);
  expect(effects).toContainEqual({ type: "show", value: "The start" });
  expect(effects.map(({ type }) => type)).not.toContain("paste");
  expect(stdout + stderr).toContain("cut off");
});

test("the manual's extension asks the model, but only with the permission", async () => {
  const manual = readFileSync(sourcePath("docs", "ai.md"), "utf8");
  const [config, main] = ["yaml", "ts"].map(
    (type) => manual.split(`\`\`\`${type}\n`)[1].split("```")[0],
  );
  const ai = await testAiUser("openai");
  const install = (yaml) => {
    const head = "name: Haiku\nidentifier: com.example.haiku\nmain: main.ts\n";
    const folder = ai.user.folder("Haiku.tabext", { "Config.yaml": head + yaml, "main.ts": main });
    return ai.user.output(["install", folder, "--yes"]);
  };

  await install("macros: [haiku]");
  const denied = await ai.expand("{haiku:rain}");
  expect([denied.code, denied.requests]).toEqual([1, []]);
  expect(denied.stderr).toContain("extension:org.tabext.ai");

  await install(config);
  const allowed = await ai.expand("{haiku:rain}");
  expect(allowed.stdout).toBe("«Write a haiku about rain»");
  expect(allowed.requests[0].headers.authorization).toBe(`Bearer ${KEY}`);
});
