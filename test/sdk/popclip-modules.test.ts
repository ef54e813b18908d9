import { describe, expect, it } from "vitest";
import { Recording } from "../../host/contributions/actions/recording.ts";
import { listCommands, runCommand } from "../../host/contributions/commands.ts";
import { loadPackage } from "../../host/packages/load.ts";
import { config, withPackage } from "../contributions/actions/support.ts";

const withModule = (source, fields = {}) =>
  withPackage({ ...config({ module: "main.js", ...fields }), "main.js": source });

describe("a module extension", () => {
  it("supplies actions and options, over the fields of its config", async () => {
    const { run, titles, extension } = await withPackage({
      "Config.ts": `// #popclip
        // name: Wrap
        // after: paste-result
        export const options = [{ identifier: "mark", type: "multiple", values: ["*", "_"] }];
        export const regex = /^\\w+$/g;
        export const stray = { title: 5 };
        const shout = (input: Input) => input.text.toUpperCase();
        shout.title = "Shout";
        shout.after = "copy-result";
        export const actions = [
          { title: { en: "Wrap", de: "Umgeben" }, code: (input, { mark }) => mark + input.text + mark },
          shout,
          { title: "Under", requirements: ["option-mark=_"], code() {} },
        ];`.replace(/^ +/gm, ""),
    });
    expect(await titles("a")).toEqual(["Wrap", "Shout"]);
    expect(await titles("a b")).toEqual([]);
    expect(await run("a", { action: "Shout" })).toEqual(["copy: A"]);
    await (await extension.allOptions()).set("mark", "_");
    expect(await run("a")).toEqual(["paste: _a_"]);
    expect(await titles("a")).toContain("Under");
  });

  it("is not started for the bar once its exports are known", async () => {
    const { titles, host, folder, extension } = await withModule(
      "defineExtension({ action() {} })",
    );
    expect(await titles("a")).toEqual(["Test"]);
    expect(await extension.code.current()).toBeUndefined();
    await host.registry.dismiss(extension.identifier);
    const again = await host.registry.adopt(await loadPackage(folder), extension.dataFolder);
    await again.code.close();
    expect(await host.actions.declaredBy(again)).toHaveLength(1);
  });

  it("cannot give itself a shell script", async () => {
    const { run } = await withModule(
      "exports.action = { title: 'Label', shellScript: 'echo ran', after: 'paste-result' }",
    );
    expect(await run("a")).toEqual(["show: Label"]);
  });

  it("that does not start is named with the cause", async () => {
    const { run, titles } = await withModule("exports.identifier = 'x'");
    await expect(run("a")).rejects.toThrow('cannot export "identifier"');
    expect(await titles("a")).toEqual([]);
  });

  it("of the first builds is a javascript file, and takes its context before its options", async () => {
    const { run } = await withPackage({
      ...config({ popclipVersion: 3543, javascriptFile: "main.js" }),
      "main.js": "exports.action = (input, context) => popclip.showText(context.canPaste)",
    });
    expect(await run("a")).toEqual(["show: true"]);
  });
});

describe("a population function", () => {
  const dynamic = { entitlements: ["dynamic"], after: "paste-result", requirements: ["url"] };

  it("makes actions for each selection, and none when it throws", async () => {
    const source = `exports.actions = (input) => [
      { title: "= " + JSON.parse(input.text) * 2, captureHtml: true, code: () => input.markdown },
      { title: "More", submenu: () => ({ title: "Inner", code: () => popclip.showText("inner") }) },
    ]`;
    const { run, titles, host } = await withModule(source, dynamic);
    expect(await titles("21")).toEqual(["= 42", "More"]);
    expect(await titles("no number")).toEqual([]);
    expect(host.problems.all()).toEqual([]);
    expect(await run("1", { html: "<b>1</b>" })).toEqual(["paste: **1**"]);
    expect(await run("1", { action: "Inner" })).toEqual(["show: inner"]);
  });

  it("can only look", async () => {
    const source = `const attempt = (work) => { try { return String(work()) } catch { return "refused" } };
      exports.actions = (input, options) =>
        [() => popclip.openUrl("a://"), () => setTimeout(() => {}), () => options.key, () => popclip.input.text]
          .map((work) => ({ title: attempt(work) }))`;
    const { titles, extension } = await withModule(source, {
      ...dynamic,
      options: [{ identifier: "key", type: "secret" }],
    });
    extension.optionStore.override("key", "hidden");
    expect(await titles("a")).toEqual(["refused", "refused", "undefined", "a"]);
  });

  it("needs the entitlement", async () => {
    const { run } = await withModule("exports.actions = () => () => 'x'");
    await expect(run("a")).rejects.toThrow('"dynamic"');
  });
});

describe("signing in", () => {
  it("goes through the browser, and gives the action the secret until the service refuses it", async () => {
    const { run, host } = await withModule(`
      exports.auth = async ({ redirect }, flow) => {
        const { code } = await flow("https://example.invalid/authorize", { redirect, state: "s1" });
        return { secret: "token-" + code, label: "tester" };
      };
      exports.action = (input, options) => {
        if (input.text === "refused") throw popclip.signInRequiredError();
        popclip.showText(options.authsecret);
      };`);
    await expect(run("a")).rejects.toMatchObject({ code: "settings" });

    const browser = new Recording(host.frontend().dialogs, {
      selection: { text: "" },
      clipboard: "",
    });
    const command = listCommands(host.registry).find(({ id }) => id === "sign-in");
    const signingIn = runCommand(command, { from: "window" }, { invocation: browser });
    await expect.poll(() => browser.recorded).toHaveLength(1);
    const redirect = new URL(browser.recorded[0].value).searchParams
      .get("redirect")
      .replace("localhost", "127.0.0.1");
    expect((await fetch(`${redirect}?code=other&state=wrong`)).status).toBe(404);
    await fetch(`${redirect}?code=7&state=s1`);
    expect((await signingIn).message).toBe("Signed in as tester.");

    expect(await run("a")).toEqual(["show: token-7"]);
    await expect(run("refused")).rejects.toMatchObject({ code: "settings" });
    await expect(run("a")).rejects.toThrow("Not signed in");
  });
});
