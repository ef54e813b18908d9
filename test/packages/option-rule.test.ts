import { expect, test } from "vitest";
import { describeRule, fitted } from "../../host/packages/option-rule.ts";
import { extension } from "../controller/playground.ts";
import { testUser } from "../support/user.ts";

test.each([
  [
    { kind: "number", least: 0, most: 2 },
    { " 0,7 ": "0.7", 2: "2", "1.50": "1.50", "": "" },
    ["2.1", "-1", "0x1", "1,2,3", "NaN"],
    "a number from 0 to 2",
  ],
  [
    { kind: "integer", least: 1 },
    { "4,096": "4096", "1 000 000": "1000000" },
    ["0", "1.5", "1e99"],
    "a whole number of 1 or more",
  ],
  [
    { kind: "url" },
    { "HTTP://a:b@[::1]:80/v1 ": "HTTP://a:b@[::1]:80/v1" },
    ["a.test", "ftp://a.test", "http://", "http://a b"],
    "an address that starts with https:// or http://",
  ],
  [{ kind: "regex" }, { "a+ ": "a+ " }, ["[a", "*"], "a valid regular expression"],
  [
    { pattern: "a|(b+)+" },
    { bb: "bb" },
    ["ab", `${"b".repeat(99)}c`],
    "a text that matches a|(b+)+",
  ],
])("the rule %j", (rule, good, bad, words) => {
  for (const [text, stored] of Object.entries(good)) expect(fitted(text, rule), text).toBe(stored);
  for (const text of bad) expect(fitted(text, rule), text).toBeUndefined();
  expect(describeRule(rule)).toBe(words);
});

test.each([
  ["type: string, must match: '(a'", "no RE2 expression"],
  ["type: string, at least: 2, at most: 1", "is more than"],
  ["type: string, must be: url, at most: 1", "A url takes no"],
  ["type: boolean, must be: number", "holds no text"],
  ["type: string, at most: 1, default value: 2", "The default is not a number up to 1."],
])("a faulty rule is reported with its line: %s", async (option, cause) => {
  const user = testUser();
  const config = `name: Pack\nsnippets: [{ key: a, expand: b }]\noptions:\n  - { id: size, ${option} }`;
  const { stdout, stderr } = await user.run([
    "check",
    user.folder("pack", { "Config.yaml": config }),
  ]);
  expect(stdout + stderr).toMatch(new RegExp(`Config.yaml:4.*${cause}`));
});

test("the command line and an extension's own code are held to the rule, and no value is quoted", async () => {
  const user = testUser();
  const refused = await user.run(["option", "org.tabext.ai", "base_url", "me:hunter2@h.test"]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("must be an address") });
  expect(refused.stderr).not.toContain("hunter2");

  const files = extension(
    "Sizer",
    { macros: ["grow"], options: [{ identifier: "size", type: "string", atMost: 9 }] },
    'macros.register("grow", () => options.set("size", "10"));',
  );
  await user.output(["install", user.folder("sizer", files), "--yes"]);
  expect((await user.run(["expand", "--template", "{grow}"])).stderr).toContain("a number up to 9");
});
