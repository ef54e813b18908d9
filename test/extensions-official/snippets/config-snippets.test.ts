import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testUser } from "../../support/user.ts";
import { readHome, withLibrary } from "./support/library.ts";

const userWith = (config, more = {}) => testUser({ "config.json": config, ...more });
const keysOf = (items) => items.map(({ key }) => key).sort();

test("the built-in snippets work with no config, and a command makes none", async () => {
  const user = testUser();
  const flags = ["--now", "2026-03-09T14:05:00Z", "--clipboard", "{date}"];
  expect(await user.output(["expand", ";;date ;;now ;;paste ;;shrug ;;uuid", ...flags])).toMatch(
    /^2026-03-09 2026-03-09 14:05 \{date\} ¯\\_\(ツ\)_\/¯ [0-9a-f-]{36}$/,
  );
  expect(existsSync(join(user.home, "config.json"))).toBe(false);
});

test("a first start writes examples that work", async () => {
  const user = testUser();
  await user.start();
  await expect.poll(() => existsSync(join(user.home, "config.json"))).toBe(true);
  expect(await user.output(["expand", ";ty"])).toBe("Thank you very much!");
});

test("a user's snippet replaces a built-in one of the same key", async () => {
  const user = userWith({ snippets: [{ key: "date", expand: "mine" }] });
  const items = await user.json(["complete", "date"]);
  expect(items.filter(({ key }) => key === "date")).toMatchObject([{ text: "mine" }]);
});

test("a bad snippet is named with its line, and the others work", async () => {
  const user = userWith(`{"snippets": [
    {"key": "good", "expand": "fine", "url": null, "label": "", "colour": "red"},
    {"key": "bad", "expand": 5},
    "stray"
  ]}`);
  const { stdout, stderr } = await user.run(["expand", ";;good"]);
  expect(stdout).toBe("fine");
  expect(stderr).toMatch(/config\.json:3.*"bad" needs text in quotes for "expand"/);
  expect(stderr).toMatch(/config\.json:4.*must be an object/);
});

test("an app's snippet wins in that app, and a project's wins over both", async () => {
  const snippets = (expand) => [{ key: "x", expand }];
  const app_snippets = [
    { bundle_id: "com.apple.mail", app_name: "Mail", snippets: snippets("app") },
  ];
  const user = userWith({ snippets: snippets("user"), app_snippets });
  const project = user.folder("project", { ".tabext.json": { snippets: snippets("project") } });
  const expand = (...flags) => user.output(["expand", ";;x", ...flags]);
  expect(await expand("--app", "xterm")).toBe("user");
  expect(await expand("--app", "mail")).toBe("app");
  expect(await expand("--app", "mail", "--cwd", project)).toBe("project");
});

test("@user lists the user's snippets, and @app those of the app in front", async () => {
  const app_snippets = [{ bundle_id: "xterm", snippets: [{ key: "term", expand: "t" }] }];
  const library = withLibrary([{ key: "window", expand: "w" }]);
  const user = userWith({ snippets: [{ key: "file", expand: "f" }], app_snippets }, library);
  expect(keysOf(await user.json(["complete", "@u ", "--app", "xterm"]))).toEqual([
    "file",
    "window",
  ]);
  expect(keysOf(await user.json(["complete", "@a ", "--app", "xterm"]))).toEqual(["term"]);
});

test("the manual's example works as it says", async () => {
  const manual = readHome({ home: process.cwd() }, "docs/snippets.md");
  const user = userWith(/```jsonc\n(.*?)```/s.exec(manual)[1]);
  expect(await user.run(["expand", ";;addr"])).toEqual({
    code: 0,
    stdout: "1 Harbour Road\nOslo",
    stderr: "",
  });
  expect(await user.output(["expand", "Btw"])).toBe("By the way");
  expect(await user.output(["expand", "#42;"])).toBe("https://example.com/issues/42");
  expect(await user.output(["expand", ";;ll", "--app", "XTerm"])).toBe("ls -la");
});
