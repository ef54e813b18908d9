import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { testUser } from "../../support/user.ts";

const template = (text, ...more) => [
  "expand",
  "--template",
  text,
  "--now",
  "2026-03-09T14:05:00Z",
  ...more,
];

test("every example in the manual gives the result beside it", async () => {
  const manual = readFileSync(sourcePath("docs", "macros.md"), "utf8");
  const tables = manual.match(/^\| Template .*(\n\|.*)+/gm).join("\n");
  const rows = [...tables.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|/gm)];
  expect(rows.length).toBeGreaterThan(25);
  const all = rows.map((row) => row[1]).join("\n");
  const output = await testUser().output(template(all, "--clipboard", "Oslo"));
  expect(output.split("\n")).toEqual(rows.map((row) => row[2]));
});

test("dates are in the user's time zone, and a day's offset keeps the hour over a clock change", async () => {
  const text = "{time:HH:mm z VV} {time:-2d HH:mm z} {time:-48h HH:mm}";
  const output = await testUser().output(template(text), { env: { TZ: "America/New_York" } });
  expect(output).toBe("10:05 EDT America/New_York 10:05 EST 09:05");
});

test("each uuid is a new one of version 4", async () => {
  const ids = (await testUser().output(template("{uuid} {{uuid}}"))).split(" ");
  expect(new Set(ids).size).toBe(2);
  for (const id of ids)
    expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test("one label serves a snippet and those in it, and defaults fill the rest", async () => {
  const snippets = [
    { key: "ps", abbreviation: "!ps", expand: "{fill:Team} {fill:Size|choices=S,M}" },
  ];
  const user = testUser({ "config.json": { snippets } });
  const text = "{fill:Team}/{snippet:!ps}/{fill:Link|default={clipboard}}";
  const output = await user.output(template(text, "--fill", "Team={date}", "--clipboard", "a|b"));
  expect(output).toBe("{date}/{date} S/a|b");
});

test("a nested value reaches the shell as data, and the author's braces as code", async () => {
  const value = `'; echo "$(echo ran)" {date} *`;
  const text =
    `{shell:printf '%s,' {clipboard} '{clipboard}' "{clipboard}"}` +
    "{shell:echo a b | awk '{print $2}'}{shell:echo ${{lbrace}}X:-c{{rbrace}}}";
  const output = await testUser().output(template(text, "--clipboard", value));
  expect(output).toBe(`${value},${value},${value},bc`);
});

test("a failing command gives exit 1, its error and no output", async () => {
  const result = await testUser().run(template("a{shell:echo broken >&2; exit 3}"));
  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toMatch(/exit code 3\. broken/);
});

test("a preview runs no command", async () => {
  const user = testUser({
    "config.json": { snippets: [{ key: "cmd", expand: "{shell:echo $((6*7))}" }] },
  });
  const [first] = await user.json(["complete", "cmd"]);
  expect(first.key).toBe("cmd");
  expect(first.text).not.toContain("42");
  expect(await user.output(["expand", ";;cmd"])).toBe("42");
});

test("a mistake fails the expansion, and says how to keep code that only looks like one", async () => {
  const result = await testUser().run(template("{date:Date}"));
  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toMatch(/"t" means nothing.*backslash/);
});
