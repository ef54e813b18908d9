import { describe, expect, it } from "vitest";
import { testUser } from "../support/user.ts";

const CONFIG = {
  snippets: [
    { key: "sig", label: "Signature", abbreviation: "!sig", expand: "Best,\n{{team}}" },
    { key: "team", expand: "The docs team" },
    { key: "shrug", expand: "no idea" },
    {
      key: "btw",
      abbreviation: "btw",
      follow_case: true,
      word_boundary: true,
      expand: "by the way",
    },
    { key: "ticket", abbreviation: "#(\\d+)/", regex: true, expand: "https://example.com/{{1}}" },
    { key: "docs", description: "The manual", url: "obsidian://open?vault=docs" },
    { key: "hi", expand: "Hi {fill:Name}, {fill:Name}" },
    { key: "echo", expand: ";;team" },
  ],
  app_snippets: [{ bundle_id: "com.example.chat", snippets: [{ key: "team", expand: "us" }] }],
};
const NOW = ["--now", "2026-03-09T14:05:00"];

describe("tabext expand", () => {
  it.each([
    [[";;date ;;now", ...NOW], "2026-03-09 2026-03-09 14:05"],
    [
      ["(;;team), ;;shrug. ;;team;;team ;;;team"],
      "(The docs team), no idea. The docs teamThe docs team ;The docs team",
    ],
    [
      ["for(;;){ ;;teamwork ;;team++ \\;;team ;;;;team ;;echo"],
      "for(;;){ ;;teamwork ;;team++ ;;team ;;team ;;team",
    ],
    [["!sig"], "Best,\nThe docs team"],
    [["Btw"], "By the way"],
    [["#12/"], "https://example.com/12"],
    [["say !sig"], "say !sig"],
    [[";;paste", "--clipboard", "{date}"], "{date}"],
    [[";;hi", "--fill", "Name=a=b"], "Hi a=b, a=b"],
    [[";;sig", "--app", "com.example.chat"], "Best,\nus"],
    [
      ["--template", "{date}, {{time}} {{team}}{cursor} ;;team", ...NOW],
      "March 9, 2026, 14:05 The docs team ;;team",
    ],
  ])("%o gives %o", async (args, expected) => {
    expect(await testUser({ "config.json": CONFIG }).output(["expand", ...args])).toBe(expected);
  });

  it("filters standard input, and adds nothing to it", async () => {
    const user = testUser({ "config.json": CONFIG });
    expect(await user.output(["expand"], { input: "é ;;team\r\n\n" })).toBe(
      "é The docs team\r\n\n",
    );
  });

  it("follows the configured trigger", async () => {
    const user = testUser({ "config.json": { ...CONFIG, trigger: "//" } });
    expect(await user.output(["expand", "//team ;;team"])).toBe("The docs team ;;team");
  });

  it("prints nothing when a macro fails", async () => {
    const result = await testUser({ "config.json": CONFIG }).run(["expand", ";;team ;;hi"]);
    expect(result).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("--fill 'Name="),
    });
  });

  it("names a bad snippet and a hidden abbreviation, and expands the others", async () => {
    const snippets =
      '{ "key": "bad" },\n{ "key": "a", "abbreviation": "!a", "expand": "A" },\n{ "key": "b", "abbreviation": "!ab", "expand": "B" }';
    const result = await testUser({ "config.json": `{ "snippets": [\n${snippets}] }` }).run([
      "expand",
      ";;b",
    ]);
    expect(result).toMatchObject({ code: 0, stdout: "B" });
    expect(result.stderr).toMatch(/config\.json:2:1: .*"bad"/);
    expect(result.stderr).toContain('"!a" hides "!ab"');
  });

  it("fails on a broken config, unless there is a last good one", async () => {
    const user = testUser({ "config.json": "{\n oops" });
    expect(await user.run(["expand", ";;team"])).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("config.json:2"),
    });
    user.write({ "config.json": CONFIG });
    await user.output(["expand", "x"]);
    user.write({ "config.json": "{\n oops" });
    expect(await user.run(["expand", ";;team"])).toMatchObject({
      code: 0,
      stdout: "The docs team",
      stderr: expect.stringContaining("config.json:2"),
    });
  });
});

describe("tabext complete", () => {
  it("lists what the popup would", async () => {
    const user = testUser({ "config.json": CONFIG });
    expect((await user.json(["complete", "signatrue"]))[0]).toMatchObject({
      key: "sig",
      label: "Signature",
      source: "manual",
    });
    expect(await user.json(["complete", "docs", "--limit", "1"])).toMatchObject([
      { key: "docs", label: "docs", description: "The manual", url: "obsidian://open?vault=docs" },
    ]);
    const shrugs = (await user.json(["complete", "shrug"])).filter(({ key }) => key === "shrug");
    expect(shrugs).toMatchObject([{ text: "no idea" }]);
  });
});

it("has no snippets while their extension is disabled", async () => {
  const user = testUser({ "config.json": CONFIG });
  const entry = async () =>
    (await user.json(["list"])).find(({ identifier }) => identifier === "org.tabext.snippets");
  await user.output(["disable", "org.tabext.snippets"]);
  expect(await entry()).toMatchObject({ enabled: false, signature: "trusted" });
  expect(await user.output(["expand", ";;team ;;date"])).toBe(";;team ;;date");
  await user.output(["enable", "org.tabext.snippets"]);
  expect(await user.output(["expand", ";;team"])).toBe("The docs team");
});

it.each([
  [["nonsense"], 2],
  [["expand", "--nonsense"], 2],
  [["expand", "x", "--now", "2026-02-30"], 2],
  [["expand", "x", "--fill", "Name"], 2],
  [["complete"], 2],
  [["complete", "x", "--limit", "0"], 2],
  [["complete", "x", "--cwd", "nowhere"], 1],
  [["enable", "com.example.none"], 1],
  [["option", "org.tabext.ai", "provider", "none"], 1],
])("%o ends with %i, and says why", async (args, code) => {
  expect(await testUser().run(args)).toMatchObject({
    code,
    stdout: "",
    stderr: expect.stringMatching(/\w/),
  });
});

it("keeps an option for each provider, and never prints a secret", async () => {
  const user = testUser();
  const option = (...args) =>
    user.output(["option", "org.tabext.ai", ...args], { input: "sk-piped\n" });
  await option("provider", "OpenAI");
  await option("model", "first");
  await option("api_key", "-");
  expect(await option()).toMatch(/api_key +\*+\n/);
  await option("provider", "xai");
  expect([await option("model"), await option("api_key")]).toEqual(["\n", "\n"]);
  await option("provider", "openai");
  expect(await option("model")).toBe("first\n");
});

it("says in doctor what works, and fails on a faulty config", async () => {
  const user = testUser();
  const { capabilities } = await user.json(["doctor"]);
  expect(capabilities).toContainEqual(expect.objectContaining({ name: "Sandbox", works: true }));
  user.write({ "config.json": { snippets: [{ key: "bad" }] } });
  expect(await user.run(["doctor"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('"bad"'),
  });
});
