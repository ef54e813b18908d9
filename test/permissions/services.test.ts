import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { testUser } from "../support/user.ts";

const ID = "com.example.sample";

/** Installs an action that runs the selected text as code, and shows what it gives or throws. */
async function installed(permissions) {
  const user = testUser();
  const folder = user.folder("sample", {
    "Config.json": {
      name: "Sample",
      identifier: ID,
      main: "main.js",
      permissions,
      actions: [{ identifier: "run", title: "Run", after: "show-result" }],
    },
    "main.js": `export default { activate: (tabext) => tabext.actions.register("run", async ({ text }) =>
      JSON.stringify([await eval(text).catch((error) => error.code + ": " + error.message)])) };`,
  });
  await user.output(["install", folder, "--yes"]);
  async function run(code, ...flags) {
    const { stdout, stderr } = await user.run(["run", ID, "--text", code, "--json", ...flags]);
    const { effects } = JSON.parse(stdout);
    return {
      effects,
      stderr,
      value: JSON.parse(effects.findLast(({ type }) => type === "show").value)[0],
    };
  }
  return { user, run };
}

test("each guarded service names the permission that it lacks, and does nothing", async () => {
  const { run } = await installed([]);
  const calls = {
    "clipboard.read()": "clipboard",
    "clipboard.write('a')": "clipboard",
    "desktop.pressKeys(['tab'])": "keys",
    "desktop.readField()": "field",
    "desktop.replaceField('a')": "field",
    "sources.list()": "library",
    "config.get('snippets')": "config:snippets",
    "config.getText('snippets')": "config:snippets",
    "projects.current()": "files:read:$PROJECT",
    "commands.call('org.tabext.ai', 'ask')": "extension:org.tabext.ai",
  };
  const each = Object.keys(calls).map((call) => `tabext.${call}.catch((e) => [e.code, e.message])`);
  const { value, effects } = await run(`Promise.all([${each}])`);
  expect(value).toEqual(
    Object.values(calls).map((name) => ["denied", expect.stringContaining(`permission ${name}.`)]),
  );
  expect(effects.filter(({ type }) => type === "keys")).toEqual([]);
});

test("with their permissions, the clipboard and key presses work", async () => {
  const { run } = await installed(["clipboard", "keys"]);
  const code = "tabext.desktop.pressKeys(['tab']).then(() => tabext.clipboard.read())";
  const { value, effects } = await run(code, "--clipboard", "copied");
  expect(value).toEqual({ text: "copied" });
  expect(effects[0]).toMatchObject({ type: "keys", value: "tab" });
});

test("prompts and notices need no permission, and a notice carries the extension's name", async () => {
  const { run } = await installed([]);
  const code = `tabext.ui.notify("Hello").then(() =>
    tabext.ui.prompt({ title: "Where", fields: [{ id: "city", label: "City" }] }))`;
  const { value, stderr } = await run(code, "--fill", "City=Oslo");
  expect([value, stderr]).toEqual([{ city: "Oslo" }, "Sample: Hello\n"]);
});

test("neither the port nor any file of a running Tabext can be reached", async () => {
  const { user, run } = await installed(["network:127.0.0.1", "files:read:/"]);
  await run(`tabext.files.withLock("$DATA/a", () => tabext.storage.set("a", 1))`);
  await user.output(["trust", user.folder("project")]);
  const { url } = await user.start();

  const denied = expect.stringMatching(/^denied: .* is Tabext's own/);
  expect((await run(`tabext.net.fetch(${JSON.stringify(url)})`)).value).toEqual(denied);
  const names = readdirSync(user.home);
  expect(names).toEqual(expect.arrayContaining(["running.json", "packages.json", "locks"]));
  const reachable = `Promise.all(${JSON.stringify(names)}.map((name) =>
    tabext.files.stat("$TABEXT_HOME/" + name).then(() => name, () => []))).then((all) => all.flat())`;
  expect((await run(reachable)).value).toEqual([]);
});
