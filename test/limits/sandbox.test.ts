import { expect, test } from "vitest";
import { testServer } from "../support/resources.ts";
import { attempt, cappedUser, install, refused, saying, slowTest } from "./capped.ts";

test("messages, calls and timers are refused past their limits", async () => {
  const outcomes = await attempt({
    message: `await tabext.files.write("$DATA/a", new Uint8Array(300 * 2 ** 20))`,
    random: `crypto.getRandomValues(new Uint8Array(65_537))`,
    timers: `const ids = [];
      try { for (;;) ids.push(setTimeout(() => {}, 1e6)); } finally { ids.forEach(clearTimeout); }`,
    queued: `const signal = AbortSignal.abort();
      const calls = times(20_300, () => tabext.files.walk("$DATA", { signal }));
      return (await Promise.allSettled(calls)).at(-1).reason.message`,
  });
  expect(outcomes).toEqual({
    message: saying("128 MB"),
    random: saying("65536"),
    timers: saying("10000 timers"),
    queued: saying("20000 calls"),
  });
});

test("an extension is stopped at the limit on a message's values", async () => {
  const values = "await tabext.ui.notify(Array(4_000_001).fill(0))";
  await expect(attempt({ values })).rejects.toThrow("past the size limit");
});

slowTest("open calls cannot fill the host's memory", async () => {
  const server = await testServer(() => {});
  const parked = `const body = new Uint8Array(30 * 2 ** 20);
    const calls = [];
    for (let count = 0; count < 80; count++) {
      calls.push(tabext.net.fetch("${server.url}", { method: "POST", body }).catch((e) => e.message));
      await tabext.storage.keys();
    }
    return calls.at(-1)`;
  expect(await attempt({ parked }, { permissions: [server.permission] })).toEqual({
    parked: saying("256 MB"),
  });
});

slowTest("answers cannot fill the host's memory", async () => {
  const reads = `await tabext.files.write("$DATA/a", new Uint8Array(30 * 2 ** 20));
    const read = () => tabext.files.readBytes("$DATA/a").then(() => "read", (error) => error.code);
    const outcomes = await Promise.all(times(100, read));
    return [outcomes.filter((each) => each !== "read" && each !== "limit"), await read()]`;
  expect(await attempt({ reads })).toEqual({ reads: [[], "read"] });
});

slowTest("an extension is stopped at the limits on memory, work and calls", async () => {
  const glutton = "const all = []; for (;;) all.push(Array(1e6).fill(1.5))";
  await expect(attempt({ glutton })).rejects.toThrow("ran out of memory");
  await expect(attempt({ loop: "for (;;);" })).rejects.toThrow("5 s without a pause");
  const flood = `for (;;) await Promise.all(times(200, () => tabext.files.resolve("/")))`;
  await expect(attempt({ flood })).rejects.toThrow("flooded the host");
});

slowTest("an extension stays off after three faults", async () => {
  const user = cappedUser();
  await install(user, { commands: [{ id: "a", title: "A", shared: true }] }, `throw Error("Oops")`);
  const call = `await tabext.commands.call("com.example.probe", "a")`;
  const config = { identifier: "com.example.other", permissions: ["extension:com.example.probe"] };
  const { third, fourth } = await attempt(
    { first: call, second: call, third: call, fourth: call },
    { user, ...config },
  );
  expect(third).not.toContain("ten minutes");
  expect(fourth).toContain("ten minutes");
});

slowTest("a start and a test each get 30 s", async () => {
  const user = cappedUser();
  await install(
    user,
    { macros: ["never"], permissions: ["secrets"] },
    "await new Promise(() => {})",
  );
  const tested = user.folder("tested", {
    "Config.yaml": "name: Tested",
    "a.test.js": `require("@tabext/sdk/testing").test("waits", () => new Promise(() => {}))`,
  });
  const [start, run] = await Promise.all([
    user.run(["expand", "--template", "{never}"]),
    user.run(["test", tested]),
  ]);
  expect(start).toMatchObject(refused("starting in 30 s"));
  expect([run.code, run.stdout + run.stderr]).toEqual([1, saying("30 s")]);
});
