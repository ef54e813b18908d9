import { describe, expect, it } from "vitest";
import { config, withActions, withPackage } from "./support.ts";

describe("a URL action", () => {
  it("takes the selection and options as encoded text", async () => {
    const options = [
      { identifier: "Site", type: "string", defaultValue: "example.com:81/x" },
      { identifier: "tag", type: "string", defaultValue: "a/b&***" },
    ];
    const { run } = await withActions(
      {
        plain: { url: "https://{popclip option site}?q=%22***%22&t={popclip option tag}" },
        tidy: { url: "app://{popclip text}", cleanQuery: true, spacesAsPlus: true },
        domain: { url: "app://***", requirements: ["email"], regex: "@(.+)" },
      },
      { fields: { options } },
    );
    expect(await run(" $& /#{popclip text} ")).toEqual([
      "open: https://example.com:81/x?q=%22%24%26%20%2F%23%7Bpopclip%20text%7D%22&t=a%2Fb%26***",
    ]);
    expect(await run("a\n\t b+", { action: "tidy" })).toEqual(["open: app://a+b%2B"]);
    expect(await run("ask help@example.org now", { action: "domain" })).toEqual([
      "open: app://%40example.org",
    ]);
  });

  it("opens a file only with the right to run programs, which its config shows", async () => {
    const plain = await withPackage(config({ url: "FILE:///srv/***" }));
    expect(plain.extension.package.manifest.permissions).toEqual(["programs:*"]);
    expect(await plain.run("a")).toEqual(["open: FILE:///srv/a"]);

    const options = [{ identifier: "site", type: "string", defaultValue: "file:///srv" }];
    const hidden = await withPackage(config({ url: "{popclip option site}/***", options }));
    await expect(hidden.run("a")).rejects.toMatchObject({ code: "denied" });
  });
});

describe("a 1.x plist", () => {
  const plist = `<?xml version="1.0"?><plist version="1.0"><dict>
    <key>Extension Name</key><dict><key>en</key><string>Old</string></dict>
    <key>Extension Identifier</key><string>com.pilotmoon.test</string>
    <key>Actions</key><array><dict>
      <key>Image File</key><string>missing.png</string>
      <key>Regular Expression</key><string>(?s)^.{1,5}$</string>
      <key>Key Combo</key><dict><key>keyChar</key><string>B</string>
        <key>modifiers</key><integer>1179650</integer></dict>
      <key>Before</key><string>copy</string><key>After</key><string>nowait</string>
    </dict></array></dict></plist>`;

  it("presses its keys, with Ctrl for Command, and loads without its icon", async () => {
    const { run, extension } = await withPackage({ "Config.plist": plist });
    expect(await run("a\nb")).toEqual(["keys: ctrl+c", "keys: ctrl+shift+b"]);
    await expect(run("too long")).rejects.toThrow("does not fit");
    expect(extension.package.problems.map(({ message }) => message).join()).toContain(
      "missing.png",
    );
  });
});

describe("the step after an action", () => {
  it("delivers a result as it says, and pastes no empty one", async () => {
    const expected = {
      "paste-result": ["paste: x!"],
      "copy-result": ["copy: x!"],
      "show-result": ["copy: x!", "show: x!"],
      "preview-result": ["copy: x!", "show: x!"],
      "copy-selection": ["copy: x"],
      "paste-plain": ["copy: held", "keys: ctrl+v"],
      "show-status": [],
    };
    const actions = Object.fromEntries(Object.keys(expected).map((after) => [after, { after }]));
    actions.empty = { javascript: "return ''", after: "paste-result" };
    const { run } = await withActions(actions, {
      fields: { javascript: "return popclip.input.text + '!'" },
    });
    for (const [action, effects] of Object.entries({ ...expected, empty: [] })) {
      expect(await run("x", { action, clipboard: "held" }), action).toEqual(effects);
    }
  });
});

describe("the actions of a package", () => {
  it("fall back on the top level, but for those in a submenu", async () => {
    const submenu = [{ title: "Inner", url: "in://***" }, { separator: true }];
    const { run } = await withActions(
      { own: { url: "own://***" }, inherits: {}, menu: { submenu } },
      { fields: { keyCombo: "f5", regex: "\\d+" } },
    );
    expect(await run("a 12", { action: "own" })).toEqual(["open: own://12"]);
    expect(await run("a 12", { action: "1" })).toEqual(["keys: f5"]);
    expect(await run("a 12", { action: "inner" })).toEqual(["open: in://a%2012"]);
  });

  it.skipIf(process.platform === "darwin")(
    "stay off the bar when they need macOS, and say so",
    async () => {
      const { run, titles } = await withActions({
        script: { title: "Script", applescript: "beep" },
        service: { serviceName: "Make Sticky" },
        shortcut: { shortcutName: "Mine" },
        count: { title: "{popclip wordcount} words" },
      });
      expect(await titles("a b")).toEqual(["2 words"]);
      await expect(run("x", { action: "script" })).rejects.toThrow("needs macOS");
    },
  );

  it("leave out one whose regex takes too long, and name it", async () => {
    const { titles, host } = await withActions({
      slow: { title: "Slow", url: "a://", regex: "^(a+)+$" },
      quick: { title: "Quick", url: "a://", regex: "!" },
    });
    expect(await titles(`${"a".repeat(60)}!`)).toEqual(["Quick"]);
    expect(JSON.stringify(host.problems.all())).toContain("took longer than 250 ms");
  });

  it.each([
    [{ url: "a://", regex: "(" }, /Config.json:4.*never closed/],
    [{ keyCombo: "command banana" }, /Config.json:3.*banana/],
    [{ shellScriptFile: "gone.sh" }, /gone.sh" is not in the package/],
    [{ shellScriptFile: "Config.json" }, /needs an "interpreter"/],
    [{ javascript: "1", entitlements: ["dynamic", "network"] }, /exclude each other/],
    [{ actions: Array(1001).fill({ url: "a://" }) }, /at most 1000/],
  ])("do not load when they are faulty (%#)", async (fields, cause) => {
    await expect(withPackage(config(fields))).rejects.toThrow(cause);
  });
});
