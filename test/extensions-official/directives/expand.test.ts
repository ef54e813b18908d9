import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { testUser } from "../../support/user.ts";
import { CASES } from "./cases.ts";
import { BUG_LIBRARY, withWording, wording } from "./starter.ts";

test("the twenty cases come out of a pipe, with their warnings in order", async () => {
  const input = CASES.map((each) => each.input).join("\n§\n");
  const { code, stdout, stderr } = await testUser().run(["expand"], { input });
  expect(code).toBe(0);
  expect(stdout.split("\n§\n")).toEqual(CASES.map((each) => withWording(each.output)));
  expect(stderr.match(/Unknown .*/g)).toEqual(CASES.flatMap((each) => each.warnings ?? []));
});

test("the manual's examples give what it shows", async () => {
  const manual = readFileSync(sourcePath("docs", "directives.md"), "utf8");
  const [starterExample, ownExample] = manual.matchAll(/^\$ tabext expand '(.+)'\n(.+)/gm);
  const user = testUser();
  expect(await user.output(["expand", starterExample[1]])).toBe(starterExample[2]);
  user.write({ "snippets.toml": /```toml\n([^`]+)/.exec(manual)[1] });
  expect(await user.output(["expand", ownExample[1]])).toBe(ownExample[2]);
});

test("a snippet with the same key wins, and a template never includes a directive", async () => {
  const snippets = [{ key: "sum", expand: "mine {{num}}" }];
  const user = testUser({ "config.json": { snippets } });
  expect(await user.output(["expand", ";;sum ;;sum,l1 ;;plan,l1"])).toBe(
    withWording("mine {{num}} <sum,l1> <plan,l1>"),
  );
  const rows = await user.json(["complete", "sum"]);
  expect(rows[0].text).toBe("mine {{num}}");
});

test("the popup previews a directive, suggests ops, and finds a namespace by its tag", async () => {
  const user = testUser();
  const [preview, ...others] = await user.json(["complete", "cr,lang=go,"]);
  expect(preview.text).toBe(wording("cr,lang=go"));
  expect(others.map((row) => row.key)).toContain("cr,lang=go,l1");
  expect((await user.json(["complete", "tldr"]))[0].key).toBe("sum");
});

test("psh's own file is used alone, until TABEXT_HOME has one", async () => {
  const user = testUser();
  user.folder(".config/psh", { "snippets.toml": BUG_LIBRARY });
  expect(await user.output(["expand", ";;bug,team=mobile,l1 ;;sum"])).toBe(
    "File it with mobile — One line only. ;;sum",
  );
  user.write({ "snippets.toml": BUG_LIBRARY.replace("platform", "home") });
  expect(await user.output(["expand", ";;bug"])).toBe("File it with home — Be brief.");
});

test.each([
  ["a BOM and CRLF", `\ufeff${BUG_LIBRARY.replaceAll("\n", "\r\n")}`],
  ["CR alone", BUG_LIBRARY.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${BUG_LIBRARY}`, "utf16le")],
  ["Windows-1252", Buffer.from(BUG_LIBRARY.replace("—", "\x97"), "latin1")],
])("a file saved with %s reads like a clean one", async (_, content) => {
  const user = testUser({ "snippets.toml": content });
  expect(await user.output(["expand", ";;bug"])).toBe("File it with platform — Be brief.");
});

test("a broken file fails a directive with its line, and no other text", async () => {
  const user = testUser({ "snippets.toml": BUG_LIBRARY.replace('"platform"', "3") });
  const result = await user.run(["expand", ";;bug"]);
  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toContain(
    `${user.home}/snippets.toml:12: snippet.ops.base.team must be a string`,
  );
  expect(await user.output(["expand", "for(;;){ ;;shrug"])).toBe("for(;;){ ¯\\_(ツ)_/¯");
});

test("a template that fails gives no output at all, and the other namespaces work", async () => {
  const broken = '[[snippet]]\nid = "x"\nnamespace = "x"\ntemplate = "{{ who }}"';
  const user = testUser({ "snippets.toml": BUG_LIBRARY + broken });
  const result = await user.run(["expand", ";;bug ;;x"]);
  expect(result).toMatchObject({ code: 1, stdout: "" });
  expect(result.stderr).toContain('"who" has no value');
  expect(await user.output(["expand", ";;x,who=you"])).toBe("you");
});

test("a directive or a file past its limit is refused, and the text stays", async () => {
  const user = testUser();
  const long = `;;sum${",l1".repeat(5000)}`;
  const kept = await user.run(["expand", long]);
  expect(kept).toMatchObject({ stdout: long, stderr: expect.stringContaining("1,000 characters") });

  user.write({ "snippets.toml": "#".repeat(5_000_001) });
  const refused = await user.run(["expand", ";;sum"]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("larger than 5 MB") });
});

test("a library in another code page is named, and garbles nothing", async () => {
  const text = BUG_LIBRARY.replace("—", "\xcf\xf0\xe8\xe2\xe5\xf2");
  const user = testUser({ "snippets.toml": Buffer.from(text, "latin1") });
  const stderr = expect.stringMatching(/snippets\.toml:\d+: .*save it as UTF-8/);
  expect(await user.run(["expand", ";;bug"])).toMatchObject({ code: 1, stdout: "", stderr });
});

test("a stray byte in a UTF-8 library is named, and garbles nothing", async () => {
  const library = '[[snippet]]\nid = "t"\nnamespace = "t"\ntemplate = "thé à la crème"\n# ';
  const user = testUser({
    "snippets.toml": Buffer.concat([Buffer.from(library), Buffer.of(0x92)]),
  });
  expect(await user.run(["expand", ";;t"])).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("snippets.toml:5: This line has a byte that is not UTF-8"),
  });
});
