import { expect, test } from "vitest";
import { testAiUser } from "../extensions-official/ai/ai-user.ts";

const MAIN = `import { askModel, defineExtension } from "@tabext/sdk";
export default defineExtension((tabext) => {
  tabext.actions.register("ask", async ({ text }) =>
    JSON.stringify(await askModel(tabext, { prompt: text })));
});`;

test("askModel gives the model's answer to an extension with the permission, and to no other", async () => {
  const { user } = await testAiUser("openai");
  const actions = [{ identifier: "ask", title: "Ask", after: "paste-result" }];
  function ask(permissions) {
    const config = { name: "Asker", main: "main.ts", actions, permissions };
    const folder = user.folder("Asker.tabext", { "Config.json": config, "main.ts": MAIN });
    return user.json(["run", folder, "--text", "hello", "--yes"]);
  }
  const { effects } = await ask(["extension:org.tabext.ai"]);
  expect(JSON.parse(effects[0].value)).toEqual({ text: "«hello»", truncated: false });
  await expect(ask([])).rejects.toThrow("lacks the permission extension:org.tabext.ai");
});
