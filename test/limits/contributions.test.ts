import { expect, test } from "vitest";
import {
  attempt,
  cappedUser,
  hugeFile,
  install,
  refused,
  saying,
  slowTest,
  times,
} from "./capped.ts";

const setItems = (items) =>
  `await tabext.sources.add({ id: "a", title: "A" }, {}).setItems(${items})`;

test("templates and sources are refused past their limits", async () => {
  const preview = (template) => `await tabext.macros.preview(${template})`;
  const outcomes = await attempt({
    result: preview(`"x".repeat(5_000_001)`),
    macros: preview(`"{date}".repeat(100_000)`),
    nesting: preview(`"{date:".repeat(100_000) + "}".repeat(100_000)`),
    sources: `for (let at = 0; ; at++) globalThis.last = tabext.sources.add({ id: "s" + at, title: "S" }, {})`,
    refusedSource: `last.dispose(); tabext.sources.add({ id: "s200", title: "S" }, {}); return "added"`,
  });
  expect(outcomes).toEqual({
    result: saying("5,000,000 characters"),
    macros: saying("10,000 macros"),
    nesting: saying("32 deep"),
    sources: saying("200 sources"),
    refusedSource: "added",
  });
});

slowTest("a template of very many macros is refused before it is parsed whole", async () => {
  const user = cappedUser();
  const input = "{date}".repeat(10_000_000);
  expect(await user.run(["expand", "--template"], { input })).toMatchObject(refused("characters"));
});

slowTest("many macros with long results are refused before all have run", async () => {
  const user = cappedUser();
  await install(user, { macros: ["big"] }, `tabext.macros.register("big", () => "x".repeat(1e6))`);
  const result = await user.run(["expand", "--template", "{big}".repeat(5000)]);
  expect(result).toMatchObject(refused("5,000,000 characters"));
});

slowTest("a source is refused past its number of items", async () => {
  const user = cappedUser({}, { heapMb: 640 });
  const items = setItems(`Array(1_000_001).fill({ key: "a", text: "b" })`);
  expect(await attempt({ items }, { user })).toEqual({ items: saying("1000000 items") });
});

slowTest("bad items count towards that number", async () => {
  const items = setItems(`Array(20_000_000).fill(0)`);
  expect(await attempt({ items })).toEqual({ items: saying("1000000 items") });
});

slowTest("a source is refused past its number of characters", async () => {
  const user = cappedUser({}, { heapMb: 400 });
  const items = setItems(`Array(500_000).fill({ key: "a", text: "b".repeat(10_000) })`);
  expect(await attempt({ items }, { user })).toEqual({ items: saying("200 million") });
});

slowTest("2 GB of problems fill neither the host's memory nor the sandbox's", async () => {
  const problems = `const message = "x".repeat(9000);
    const list = times(100, (at) => ({ severity: "warning", message: at + message, file: message }));
    for (let group = 0; group < 1000; group++) await tabext.ui.setProblems("g" + group, list);
    return "done"`;
  expect(await attempt({ problems })).toEqual({ problems: "done" });
});

test("items past a limit are left out or dropped, and the others stay", async () => {
  const user = cappedUser();
  const sources = [
    { id: "start", title: "Start", load: "start" },
    { id: "live", title: "Live", live: true, scope: "live" },
  ];
  await install(
    user,
    { sources },
    `const pattern = (key, abbreviation) => ({ key, text: "x", regex: true, abbreviation });
    tabext.sources.register("start", { load: () => [
      { key: "long", text: "x", abbreviation: "!".repeat(201) },
      pattern("large", "!(a{1000}){1}b{1000}c{1000}"),
      ...times(21, (at) => pattern("many" + at, "!" + at + "a{990}")),
    ] });
    tabext.sources.register("live", { query: () => times(100_000, (at) => ({ key: "k" + at, text: "x" })) });`,
  );
  const { stdout, stderr } = await user.run(["complete", "@live ", "--json", "--limit", "5000"]);
  expect(JSON.parse(stdout)).toHaveLength(1000);
  expect(stderr.match(/"\w+" is left out.*/g)).toEqual([
    saying("limit of 200"),
    saying("too large"),
    saying("more regular expressions"),
  ]);
});

slowTest("macros and sources that never answer are given up", async () => {
  const [plain, permitted] = [cappedUser(), cappedUser()];
  const sources = [
    { id: "load", title: "Load", scope: "load" },
    { id: "live", title: "Live", scope: "live", live: true },
  ];
  const code = `const never = () => new Promise(() => {});
    tabext.macros.register("never", never);
    tabext.sources.register("load", { load: never });
    tabext.sources.register("live", { query: never });`;
  await install(plain, { macros: ["never"], sources }, code);
  await install(permitted, { macros: ["never"], sources, permissions: ["secrets"] }, code);
  const results = await Promise.all([
    plain.run(["expand", "--template", "{never}"]),
    permitted.run(["expand", "--template", "{never}"]),
    plain.run(["complete", "@load "]),
    plain.run(["complete", "@live "]),
    plain.run(["expand", "--template", "{shell:sleep 600}"]),
    attempt({ never: "await new Promise(() => {})" }).catch(({ message }) => ({ stderr: message })),
  ]);
  expect(results.map(({ stderr }) => /\d+ s\b/.exec(stderr)?.[0])).toEqual(
    [10, 300, 60, 10, 30, 300].map((seconds) => `${seconds} s`),
  );
});

slowTest("a preview, a regex and a function that makes actions are given up", async () => {
  const user = cappedUser();
  const actions = [{ title: "Regex", url: "https://example.com", regex: "^(a+)+$" }];
  await install(
    user,
    { macros: ["never"], actions, entitlements: ["dynamic"] },
    `const never = () => new Promise(() => {});
    tabext.macros.register("never", never);
    tabext.actions.provide(never);`,
  );
  const { stderr } = await user.run(["actions", "--text", `${"a".repeat(60)}b`]);
  expect(stderr).toContain("within 5 s");
  expect(stderr).toContain("250 ms");
  const preview = `return tabext.macros.preview("{never}")`;
  const config = { user, identifier: "com.example.other" };
  expect(await attempt({ preview }, config)).toEqual({ preview: "{never}" });
});

slowTest("a selection is refused past its limit", async () => {
  const result = await cappedUser().run(["actions"], { input: "a ".repeat(3e7) });
  expect(result).toMatchObject(refused("4,000,000 characters"));
});

const shellAction = (user, shellScript, text = "x") => {
  const folder = user.folder("A.popclipext", { "Config.json": { name: "A", shellScript } });
  return user.run(["run", folder, "--yes"], { input: text });
};

test.each([
  ["its output", "yes", "16,777,216 bytes"],
  ["its calls of open", "open $(seq -f a:%g 101)", "100 times"],
  ["a variable", "echo $POPCLIP_TEXT", "131,000 bytes", "x".repeat(131_001)],
])("a shell action is refused at the limit on %s", async (_what, script, cause, text?) => {
  expect(await shellAction(cappedUser(), script, text)).toMatchObject(refused(cause));
});

slowTest("a shell action gets 30 s", async () => {
  expect(await shellAction(cappedUser(), "sleep 600")).toMatchObject(refused("after 30 s"));
});

test("check refuses packages and actions past their limits", async () => {
  const user = cappedUser();
  const url = "https://example.com";
  const configs = [
    [{ actions: times(1001, () => ({ url })) }, "1000 actions"],
    [{ url, regex: "a".repeat(10_001) }, "10000 characters"],
    [{ url, regex: "(".repeat(5000) }, "100 deep"],
    [{ keyCombos: ["wait 5001"] }, "5000 ms"],
    [{ url, name: "a".repeat(201) }, "200 characters"],
    [{ url, apps: [Object.fromEntries(times(1001, (at) => [`k${at}`, 1]))] }, "1000 keys"],
    [{ url, icon: "big.png" }, "1 MB", { "big.png": Buffer.alloc(2 ** 20 + 1) }],
    [{ javascriptFile: "a.js" }, "24 MB", { "a.js": " ".repeat(25 * 2 ** 20) }],
  ];
  const folders = configs.map(([config, , files], at) =>
    user.folder(`${at}.popclipext`, { "Config.json": { name: "A", ...config }, ...files }),
  );
  const archive = hugeFile(user.root, "Huge.tabext");
  const { stdout } = await user.run(["check", ...folders, archive, "--json"]);
  expect(JSON.parse(stdout).map(({ problems }) => problems.join())).toEqual(
    [...configs.map(([, cause]) => cause), "64 MB"].map(saying),
  );
});
