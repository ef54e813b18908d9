import { closeSync, linkSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { testServer } from "../support/resources.ts";
import { attempt, cappedUser, endless, hugeFile, saying, slowTest, times } from "./capped.ts";

test("storage, secrets and JSON values are refused past their limits", async () => {
  const outcomes = await attempt(
    {
      size: `await tabext.storage.set("a", "x".repeat(6e6))`,
      keys: `await Promise.all(times(10_001, (at) => tabext.storage.set("k" + at, 1)))`,
      key: `await tabext.storage.get("k".repeat(1001))`,
      secret: `await tabext.secrets.set("a", "x".repeat(6001))`,
      nesting: `await tabext.commands.call("a", "b", JSON.parse("[".repeat(201) + "]".repeat(201)))`,
    },
    { permissions: ["secrets"] },
  );
  expect(outcomes).toEqual({
    size: saying("5 MB"),
    keys: saying("10000 keys"),
    key: saying("limit of 1000"),
    secret: saying("6000 bytes"),
    nesting: saying("200"),
  });
});

slowTest("the 201st secret is refused", async () => {
  const count = `for (let at = 0; at < 201; at++) await tabext.secrets.set("k" + at, "x")`;
  expect(await attempt({ count }, { permissions: ["secrets"] })).toEqual({
    count: saying("200 secrets"),
  });
});

test("files, watches and walks are held to their limits", async () => {
  const user = cappedUser();
  const folder = user.folder("files", { ".gitignore": `*\n#${"x".repeat(2 ** 20)}` });
  const outcomes = await attempt(
    {
      file: `await tabext.files.readBytes("${hugeFile(folder, "huge")}")`,
      path: `await tabext.files.stat("/" + "a".repeat(4096))`,
      watches: `for (;;) await tabext.files.watch("$DATA/none", () => {})`,
      patterns: `await tabext.files.walk("$DATA", { ignore: times(10_001, String) })`,
      ignoreFile: `return (await tabext.files.walk("${folder}", { gitignore: true })).sort()`,
    },
    { user, permissions: [`files:read:${folder}`] },
  );
  expect(outcomes).toEqual({
    file: saying("120 MB"),
    path: saying("limit of 4096"),
    watches: saying("256 watches and locks"),
    patterns: saying("limit of 10000"),
    ignoreFile: [".gitignore", "huge"],
  });
});

slowTest("a text of nearly the largest size is written, and read back", async () => {
  const outcomes = await attempt({
    write: `await tabext.files.write("$DATA/a", "x".repeat(119 * 2 ** 20)); return true`,
    read: `return (await tabext.files.readBytes("$DATA/a")).length / 2 ** 20`,
  });
  expect(outcomes).toEqual({ write: true, read: 119 });
});

slowTest("a listing and a walk are refused past their limits", async () => {
  const user = cappedUser();
  const tree = user.folder("tree");
  // Links, since they take no inodes. A file may have 65,000 of them.
  for (let batch = 0; batch < 20; batch++) {
    const original = join(user.root, `original${batch}`);
    closeSync(openSync(original, "w"));
    for (let at = 0; at <= 50_000; at++) linkSync(original, join(tree, `${batch}-${at}`));
  }
  const outcomes = await attempt(
    { list: `await tabext.files.list("${tree}")`, walk: `await tabext.files.walk("${tree}")` },
    { user, permissions: [`files:read:${tree}`] },
  );
  expect(outcomes).toEqual({ list: saying("200000 entries"), walk: saying("1000000 files") });
});

slowTest("past its number of folders, a watch leaves out the deepest", async () => {
  const user = cappedUser();
  const tree = user.folder("tree", { "the/deepest/folder/a": "" });
  for (let at = 0; at < 20_000; at++) mkdirSync(join(tree, String(at)));
  const heard = `const paths = [];
    await tabext.files.watch("${tree}", (changed) => paths.push(...changed), { recursive: true });
    for (const folder of ["the/deepest/folder", "7"]) await tabext.files.write("${tree}/" + folder + "/a", "x");
    while (!paths.includes("${tree}/7/a")) await new Promise((resolve) => setTimeout(resolve, 25));
    return paths.filter((path) => path.endsWith("/a"))`;
  const permissions = [`files:read:${tree}`, `files:write:${tree}`];
  expect(await attempt({ heard }, { user, permissions })).toEqual({ heard: [`${tree}/7/a`] });
});

test("a server cannot take more than its share", async () => {
  const megabyte = Buffer.alloc(2 ** 20);
  const waiting = [];
  const answers = {
    "/endless": (response) => Readable.from(endless(megabyte)).pipe(response),
    "/bomb": (response) =>
      response
        .setHeader("content-encoding", "gzip")
        .end(Buffer.concat(Array(4000).fill(gzipSync(megabyte)))),
    "/round": (response) => response.writeHead(302, { location: "/round" }).end(),
    "/silent": () => {},
    // Answered in full batches, each with its size.
    "/wait": (response) => {
      if (waiting.push(response) < 16) return;
      setImmediate(() => waiting.splice(0).forEach((each, _, all) => each.end(`${all.length}`)));
    },
  };
  const server = await testServer(({ url }, response) => answers[url](response));
  const fetch = (path, options = "{}") => `tabext.net.fetch("${server.url}${path}", ${options})`;
  const outcomes = await attempt(
    {
      endless: `await ${fetch("/endless")}`,
      bomb: `await ${fetch("/bomb")}`,
      redirects: `await ${fetch("/round")}`,
      silence: `await ${fetch("/silent", "{ timeout: 50 }")}`,
      timeout: `await ${fetch("/silent", "{ timeout: 3_600_001 }")}`,
      atOnce: `return Promise.all(times(48, async () => (await ${fetch("/wait")}).json()))`,
    },
    { permissions: [server.permission] },
  );
  expect(outcomes).toEqual({
    endless: saying("32 MB"),
    bomb: saying("32 MB"),
    redirects: saying("more than 10 times"),
    silence: saying("within 0.05 s"),
    timeout: saying("3600000"),
    atOnce: times(48, () => 16),
  });
});

test("programs cannot take more than their share", async () => {
  const user = cappedUser();
  const cwd = user.folder("running");
  const counting = "touch $$; ls | wc -l; sleep 0.1; rm $$";
  const outcomes = await attempt(
    {
      output: `await tabext.programs.run("yes")`,
      time: `await tabext.programs.run("sleep", ["600"], { timeout: 50 })`,
      atOnce: `const run = () => tabext.programs.run("sh", ["-c", "${counting}"], { cwd: "${cwd}" });
        return Math.max(...(await Promise.all(times(32, run))).map(({ stdout }) => +stdout))`,
    },
    { user, permissions: ["programs:*"] },
  );
  expect(outcomes).toMatchObject({ output: saying("16,777,216"), time: saying("after 0.05 s") });
  expect(outcomes.atOnce).toBeLessThanOrEqual(16);
});

slowTest("a request and a program get 30 s, and a walk 60 s", async () => {
  const user = cappedUser({}, { seconds: 90 });
  const server = await testServer(() => {});
  const tree = user.folder("tree", { ["a/".repeat(60) + "c"]: "" });
  const all = `return Promise.all([
    tabext.net.fetch("${server.url}"),
    tabext.programs.run("sleep", ["600"]),
    tabext.files.walk("${tree}", { ignore: ["**/a/".repeat(25) + "b"] }),
  ].map((work) => work.catch((error) => error.message)))`;
  const permissions = [server.permission, "programs:*", `files:read:${tree}`];
  expect(await attempt({ all }, { user, permissions })).toEqual({
    all: [saying("within 30 s"), saying("after 30 s"), saying("within 60 s")],
  });
});
