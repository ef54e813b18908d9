import { join } from "node:path";
import { expect, test } from "vitest";
import { contribFolder } from "../../host/packages/official.ts";
import { testUser } from "../support/user.ts";

async function userWith(pack) {
  const user = testUser();
  await user.output(["install", join(contribFolder(), `${pack}.tabext`), "--yes"]);
  return user;
}

test("emoji are found by name and by meaning, inside their scope only", async () => {
  const user = await userWith("emoji");
  const texts = async (query) => (await user.json(["complete", query])).map((row) => row.text);
  expect((await texts("@emoji rocket"))[0]).toBe("🚀");
  expect(await texts("@emoji hooray")).toContain("🎉");
  expect(await texts("rocket")).not.toContain("🚀");
});

test("symbols expand by name", async () => {
  const user = await userWith("symbols");
  expect(await user.output(["expand", ";;rarr ;;euro ;;nbsp"])).toBe("→ € \u00a0");
});

test("developer macros convert their text, nested too, and leave code alone", async () => {
  const user = await userWith("developer");
  const template =
    "{base64:{clipboard}} {unbase64:{base64:{clipboard}}} {urlencode:{clipboard}} " +
    '{snakecase:user ID} {jsonstring:a"b} {base64: true} {randomhex:5}';
  const output = await user.output(["expand", "--template", template, "--clipboard", "é &"]);
  expect(output).toMatch(/^w6kgJg== é & %C3%A9%20%26 user_id "a\\"b" \{base64: true\} [\da-f]{5}$/);
});

test("double braces are a developer macro even when spaced like code", async () => {
  const user = await userWith("developer");
  const args = ["expand", "--template", "{{base64: {clipboard}}}", "--clipboard", "a"];
  expect(await user.output(args)).toBe(btoa("a"));
});

test("indented JSON keeps every digit of a long number", async () => {
  const user = await userWith("developer");
  const args = ["expand", "--template", "{jsonpretty:{clipboard}}", "--clipboard"];
  expect(await user.output([...args, '{"id":12345678901234567890,"a":[]}'])).toBe(
    '{\n  "id": 12345678901234567890,\n  "a": []\n}',
  );
});

test("the calculator answers in its scope and as a macro", async () => {
  const user = await userWith("calculator");
  const rows = await user.json(["complete", "@calc 12 * (3+4)"]);
  expect(rows.map((row) => row.text)).toEqual(["84", "12 * (3+4) = 84"]);
  const macro = ["expand", "--template", "{calc:{fill:Price} * 1.25}", "--fill", "Price=8"];
  expect(await user.output(macro)).toBe("10");
});
