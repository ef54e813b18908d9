import { zipSync } from "fflate";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildPath } from "../../host/os/paths.ts";
import { testAiUser } from "../extensions-official/ai/ai-user.ts";
import { cappedUser, hugeFile, refused, saying, slowTest, times } from "./capped.ts";

slowTest("a model that never answers is given up", async () => {
  async function ask(provider, options) {
    const { user, server } = await testAiUser(provider, { options });
    server.script.push(() => undefined);
    return cappedUser().run(["expand", "--template", "{ai:hello}"], { env: user.env });
  }
  expect(await Promise.all([ask("openai"), ask("ollama", { model: "any" })])).toMatchObject([
    refused("60 seconds"),
    refused("180 seconds"),
  ]);
});

test("a provider that always fails, or whose list never ends, is asked only so often", async () => {
  const { user, server } = await testAiUser("anthropic");
  async function requestsOf(args, reply) {
    server.requests.length = 0;
    server.script.splice(0, Infinity, ...times(1000, (at) => () => reply(at)));
    const { code } = await cappedUser().run(args, { env: user.env });
    return { code, requests: server.requests.length };
  }
  const ask = ["expand", "--template", "{ai:hello}"];
  const busy = (seconds) => () => ({ status: 529, body: {}, headers: { "retry-after": seconds } });
  const page = (at) => ({ body: { data: [{ id: `m${at}` }], has_more: true, last_id: `m${at}` } });
  expect(await requestsOf(ask, busy("0.01"))).toEqual({ code: 1, requests: 3 });
  expect(await requestsOf(ask, busy("11"))).toEqual({ code: 1, requests: 1 });
  expect(await requestsOf(["ai-models"], page)).toEqual({ code: 0, requests: 50 });
});

slowTest("only so many documents and included Makefiles are read", async () => {
  const user = cappedUser();
  const documents = times(600, (at) => [`${at}/README.md`, `# Heading${at}`]);
  const makefiles = times(200, (at) => [`${at}.mk`, `include ${at + 1}.mk\ntarget${at}:\n`]);
  const project = user.folder("project", {
    ".tabext.json": {},
    Makefile: "include 0.mk\n",
    ...Object.fromEntries([...documents, ...makefiles]),
  });
  const list = (scope) => user.json(["complete", scope, "--limit", "1000", "--cwd", project]);
  const listed = await list("@doc ");
  expect(listed).toHaveLength(600);
  expect(listed.filter((row) => JSON.stringify(row).includes("Heading"))).toHaveLength(500);
  expect(await list("@make ")).toHaveLength(99);
});

slowTest("a git command that hangs is ended", async () => {
  const user = cappedUser();
  const project = user.folder("project");
  execFileSync("git", ["init", "-q", "-b", "main", project], { env: user.env });
  rmSync(join(project, ".git/config"));
  execFileSync("mkfifo", [join(project, ".git/config")]);
  const { stderr } = await user.run(["complete", "@branch ", "--cwd", project]);
  expect(stderr).toEqual(saying("after 10 s"));
});

test.each([
  ["a date pattern", `{date:${"y".repeat(501)}}`, "500 characters"],
  ["a value in a shell command", "{shell:echo {shell:yes | head -c 200000}}", "120,000 bytes"],
])("%s is refused past its limit", async (_what, template, cause) => {
  expect(await cappedUser().run(["expand", "--template", template])).toMatchObject(refused(cause));
});

slowTest("a directive and a calculation are refused past their limits", async () => {
  const user = cappedUser();
  const directive = await user.run(["expand"], { input: `;;sum${",l1".repeat(1e6)}` });
  expect(directive.stderr).toContain("1,000 characters");
  await user.output(["install", buildPath("contrib", "calculator.tabext"), "--yes"]);
  const input = `{calc:${"(".repeat(1e6)}}`;
  expect(await user.run(["expand", "--template"], { input })).toMatchObject(refused("500"));
});

test("Open Link refuses too many links", async () => {
  const links = times(21, (at) => `https://example.com/${at}`).join(" ");
  const run = ["run", "org.tabext.basics", "--action", "open-link", "--text", links];
  expect(await cappedUser().run(run)).toMatchObject(refused("At most 20"));
});

test("providers are refused past their limits", async () => {
  const idle = times(100, (at) => ({ id: `idle${at}`, mode: "live", command: "true" }));
  const flood = { id: "flood", command: "yes | head -c 16000000" };
  const user = cappedUser({ "config.json": { custom_providers: [flood, ...idle] } });
  const { stderr } = await user.run(["complete", "@flood "]);
  expect(stderr).toContain("100 providers");
  expect(stderr).toContain("100,000 items");
});

slowTest("a provider gets 10 s, or 3 s when it is live", async () => {
  const providers = ["scan", "live"].map((mode) => ({ id: mode, mode, command: "sleep 600" }));
  const user = cappedUser({ "config.json": { custom_providers: providers } });
  expect((await user.run(["complete", "@scan "])).stderr).toContain("after 10 s");
  expect((await user.run(["complete", "@live a"])).stderr).toContain("after 3 s");
});

test("import skips what is past its limits", async () => {
  const user = cappedUser();
  const echo = (at) => ({ name: `v${at}`, type: "echo", params: { echo: `{{v${at + 1}}}` } });
  const folder = user.folder("import", {
    "bomb.alfredsnippets": zipSync({ "a.json": new Uint8Array(65 * 2 ** 20) }, { level: 1 }),
    "chain.yml": { matches: [{ trigger: "a", replace: "{{v0}}", vars: times(100, echo) }] },
    "deep.code-snippets": { a: { prefix: "b", body: "${1:".repeat(1e5) } },
  });
  hugeFile(folder, "huge.csv");
  const { skipped } = JSON.parse((await user.run(["import", folder, "--json"])).stdout);
  expect(skipped.map(({ reason }) => reason)).toEqual(
    ["64 MB", "32 deep", "32 MB", "32 deep"].map(saying),
  );
});

slowTest("import refuses too many snippets, and too many files", async () => {
  const user = cappedUser();
  const table = user.folder("table", { "a.csv": "a,b\n".repeat(8e6) });
  expect(await user.run(["import", table])).toMatchObject(refused("300,000 snippets"));
  const many = user.folder("many", Object.fromEntries(times(20_001, (at) => [`${at}.csv`, ""])));
  const { stdout, stderr } = await user.run(["import", many]);
  expect(stdout + stderr).toContain("20,000 files");
});
