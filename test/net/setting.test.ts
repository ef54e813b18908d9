import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { useWindows } from "../extensions-official/snippets/support/window.ts";
import { accessibilityFaults } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { testProxy } from "../support/network.ts";
import { testServer } from "../support/resources.ts";
import { testUser } from "../support/user.ts";

/** It belongs to no host, and needs no look-up. The tests' proxy takes it for loopback. */
const HOST = "192.0.2.1";

/** A user with an extension whose action runs the selected text as code. */
async function userWith(settings, declared = {}) {
  const user = testUser({ "config.json": { settings } });
  const folder = user.folder("sample", {
    "Config.json": {
      name: "Sample",
      identifier: "com.example.sample",
      main: "main.js",
      permissions: [`network:${HOST}`, "config:settings"],
      actions: [{ identifier: "run", title: "Run", after: "show-result" }],
      ...declared,
    },
    "main.js": `export default { activate: (tabext) => tabext.actions.register("run", ({ text }) =>
      eval(text).then(String, (error) => error.message)) };`,
  });
  await user.output(["install", folder, "--yes"]);
  async function run(code, env?) {
    const { effects } = await user.json(["run", "com.example.sample", "--text", code], { env });
    return effects.at(-1).value;
  }
  const { port } = await testServer();
  const fetch = (env?) =>
    run(`tabext.net.fetch("http://${HOST}:${port}").then((answer) => answer.text())`, env);
  return { user, run, fetch };
}

function filesHolding(folder, word) {
  return readdirSync(folder, { recursive: true }).filter((name) => {
    const path = join(folder, name);
    return statSync(path).isFile() && readFileSync(path).includes(word);
  });
}

test("the setting wins over the environment, and its password goes to no other proxy", async () => {
  const [proxy, other] = [await testProxy({ login: "me:hunter2" }), await testProxy()];
  const { user, fetch } = await userWith({ proxy: `me@${proxy.host}` });
  expect(await fetch()).toContain("tabext proxy-password");
  await user.output(["proxy-password"], { input: "hunter2\n" });
  expect(await fetch({ HTTP_PROXY: other.url })).toBe("ok");
  expect(other.asked).toEqual([]);

  const twin = await testProxy({ login: "me:hunter2" });
  user.write({ "config.json": { settings: { proxy: `me@${twin.host}` } } });
  expect(await fetch()).toContain("are needed");
  await user.output(["proxy-password"]);
  expect(filesHolding(user.root, "hunter2")).toEqual([]);
});

test("a password in config.json is refused, and reaches no extension, backup or sync", async () => {
  const { user, run } = await userWith({ proxy: "http://me:hunter2@a.test:1", font_size: 20 });
  const { stdout } = await user.run(["doctor"]);
  expect(stdout).toMatch(/"proxy" must be .* with no password/);
  const seen = await run("tabext.config.settings().then(JSON.stringify)");
  expect(stdout + seen).not.toContain("hunter2");

  const copies = user.folder("copies");
  await user.output(["backup", join(copies, "backup.json")]);
  await user.output(["sync", user.folder("copies/sync")]);
  expect(filesHolding(copies, "font_size")).toHaveLength(2);
  expect(filesHolding(copies, "a.test")).toEqual([]);
});

test("an extension can choose no proxy, by an edit or by a default", async () => {
  const [mine, its] = [await testProxy(), await testProxy()];
  const { run, fetch } = await userWith({}, { settings: [{ name: "proxy", default: its.url }] });
  expect([await fetch({ HTTP_PROXY: mine.url }), its.asked]).toEqual(["ok", []]);
  const edit = (one) => run(`tabext.config.edit([${JSON.stringify(one)}]).then(() => "done")`);
  for (const one of [
    { path: ["settings", "Proxy"], value: its.url },
    { path: ["settings"], value: { no_proxy: ["*"] } },
    { path: ["settings"], text: `{ "pro\\u0078y": "off" }` },
  ]) {
    expect(await edit(one)).toBe("Only the user can change the proxy.");
  }
  expect(await edit({ path: ["settings"], value: { font_size: 20 } })).toBe("done");
});

describe.skipIf(lacks("chromium"))("Settings", () => {
  const openWindow = useWindows();

  test("takes a proxy, and its password apart from it", async () => {
    const proxy = await testProxy({ login: "me:hunter2" });
    const { user, fetch } = await userWith({});
    const page = await openWindow(user);
    await page.getByRole("navigation").getByRole("button", { name: "Settings" }).click();
    async function enter(label, value) {
      await page.getByLabel(label, { exact: true }).fill(value);
      await page.keyboard.press("Enter");
    }
    await enter("Proxy", `me:hunter2@${proxy.host}`);
    await page.getByRole("alert").getByText("with no password").waitFor();
    await enter("Proxy", `me@${proxy.host}`);
    await enter("Proxy password", "hunter2");
    await page.getByPlaceholder("Saved").waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await fetch()).toBe("ok");

    await page.getByRole("button", { name: "Erase" }).click();
    await page.getByPlaceholder("Not set").waitFor();
    expect(filesHolding(user.root, "hunter2")).toEqual([]);
  });
});
