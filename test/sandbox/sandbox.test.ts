import { TabextError } from "@tabext/sdk";
import { describe, expect, test } from "vitest";
import { checkSandbox } from "../../host/sandbox/sandbox.ts";
import { startIsolate, testSandbox } from "../support/isolate.ts";

const never = () => new Promise(() => {});

describe("calls", () => {
  test("values keep their types on the way in and out", async () => {
    const { run } = await startIsolate(testSandbox());
    const value = {
      text: "\x7fu 😀",
      missing: undefined,
      numbers: [1.5, Number.NaN, -Infinity],
      bytes: [new Uint8Array([1, 2]), new Uint8Array([3])],
      when: new Date(5),
      map: new Map([["a", new Set([1])]]),
    };
    expect(await run("return input", value)).toStrictEqual(value);
  });

  test("100,000 items cross in one answer", async () => {
    const { run } = await startIsolate(testSandbox());
    const items = await run(`return Array.from({ length: 1e5 }, (_, i) => ({ key: "k" + i }))`);
    expect([items.length, items.at(-1)]).toEqual([100_000, { key: "k99999" }]);
  });

  test("error codes cross both ways", async () => {
    const onCall = async () => Promise.reject(new TabextError("denied", "No."));
    const { run } = await startIsolate(testSandbox(), { onCall });
    const caught = `const { TabextError } = require("@tabext/sdk");
      return tabext.storage.keys().catch((e) => [e instanceof TabextError, e.code, e.message])`;
    expect(await run(caught)).toEqual([true, "denied", "No."]);
    await expect(run("await tabext.storage.keys()")).rejects.toMatchObject({ code: "denied" });
    await expect(run("throw 'plain'")).rejects.toMatchObject({ code: "failed", message: "plain" });
  });

  test("a failed start names the author's TypeScript line", async () => {
    const source = `interface Unused {}\n\nexport default { activate() {\n  throw new Error("Oops");\n} };`;
    const error = await startIsolate(testSandbox(), { source }).catch((thrown) => thrown);
    expect(error.stack).toMatch(/^Error: Oops\n +at .*main\.ts:4:9\)$/);
  });

  test("a main file with no extension in it is told what to export", async () => {
    const starting = startIsolate(testSandbox(), { source: "export const a = 1;" });
    await expect(starting).rejects.toThrow("export default defineExtension");
  });

  test("cancelling a call aborts the handler, and through it the host's work", async () => {
    const signals = [];
    const onCall = (_method, _params, signal) => (signals.push(signal), never());
    const { run } = await startIsolate(testSandbox(), { onCall });
    const controller = new AbortController();
    const running = run(`await tabext.net.fetch("x", { signal })`, 0, controller.signal);
    await expect.poll(() => signals.length).toBe(1);
    controller.abort();
    await expect(running).rejects.toMatchObject({ code: "cancelled" });
    await expect.poll(() => signals[0].aborted).toBe(true);
  });

  test("a message past the size limit is refused, and the extension carries on", async () => {
    const { run } = await startIsolate(testSandbox());
    const sending = run("return new Uint8Array(129 * 1024 * 1024)");
    await expect(sending).rejects.toMatchObject({ code: "limit" });
    expect(await run("return 1")).toBe(1);
  });

  test("a circular value is refused, and the extension carries on", async () => {
    const { run } = await startIsolate(testSandbox());
    await expect(run("const a = {}; a.a = a; return a")).rejects.toMatchObject({ code: "invalid" });
    expect(await run("return 1")).toBe(1);
  });
});

describe("isolation", () => {
  test("an extension sees neither Node nor another extension's globals", async () => {
    const sandbox = testSandbox();
    const [first, second] = await Promise.all([startIsolate(sandbox), startIsolate(sandbox)]);
    await first.run("globalThis.shared = 1");
    const names = ["shared", "process", "fetch", "WebAssembly", "tabextRuntime", "$0"];
    expect(await second.run("return input.filter((name) => name in globalThis)", names)).toEqual(
      [],
    );
  });

  test.each(["node:fs", "fs", "../host/tabext", "/etc/hostname"])(
    "%s cannot be required",
    async (name) => {
      const { run } = await startIsolate(testSandbox());
      await expect(run("require(input)", name)).rejects.toMatchObject({ code: "not-found" });
    },
  );
});

describe("an extension at fault is stopped and named, and the others keep working", () => {
  const LOOP = "ran for 0.3 s without a pause";
  const MEMORY = "ran out of memory";
  test.each([
    ["a loop", "for (;;);", LOOP],
    ["a loop after an await", "await tabext.storage.keys(); for (;;);", LOOP],
    ["a loop in a timer", "setTimeout(() => { for (;;); })", LOOP],
    ["a loop of promises", "for (;;) await null;", LOOP],
    ["a regular expression", `/^(a+)+$/.test("a".repeat(60) + "b")`, LOOP],
    ["a flood of calls", "for (;;) await tabext.storage.keys();", "flooded the host with calls"],
    ["a forged message", `JSON.stringify = () => "{"`, "sent a malformed message"],
    [
      "a message of too many values",
      `JSON.stringify = () => "[" + "[],".repeat(3e6) + "0]"`,
      "sent a message past the size limit",
    ],
    ["a throw in a timer", `setTimeout(() => { throw Error("Oops") })`, "threw an error (Oops)"],
  ])("%s", async (_title, body, reason) => {
    const sandbox = testSandbox({ busyMs: 300, messageBurst: 200, messagesPerSecond: 1 });
    const [culprit, other] = await Promise.all([startIsolate(sandbox), startIsolate(sandbox)]);
    culprit.run(body).catch(() => {});
    await expect.poll(() => culprit.stops).toEqual([reason]);
    expect(await other.run("return 1")).toBe(1);
    expect(other.stops).toEqual([]);
  });

  test.each([
    ["a growing list", "const all = []; for (;;) all.push({ text: 'x' + all.length });"],
    ["one huge array", "new Array(3e8).fill(1.5)"],
    ["a growing map", "const all = new Map(); for (let i = 0; ; i++) all.set(i, [i]);"],
    [
      "memory outside the heap",
      `const all = []; for (;;) all.push(new Uint8Array(new ArrayBuffer(2 ** 24, { maxByteLength: 2 ** 25 })).fill(1));`,
    ],
  ])("%s", async (_title, body) => {
    const sandbox = testSandbox({ memoryMb: 32, processMemoryMb: 300, busyMs: 60_000 });
    const other = await startIsolate(sandbox);
    const culprit = await startIsolate(sandbox, { name: "Glutton" });
    await expect(culprit.run(body)).rejects.toThrow("Glutton ran out of memory, and was stopped.");
    expect(culprit.stops).toEqual([MEMORY]);
    expect(await (await startIsolate(sandbox)).run("return 1")).toBe(1);
    expect(other.stops.filter(Boolean)).toEqual([]);
  });

  test("bytes that do not fit are named as a lack of memory", async () => {
    const glutton = await startIsolate(testSandbox({ memoryMb: 32 }), { name: "Glutton" });
    await expect(glutton.run("new Uint8Array(1e8)")).rejects.toThrow("Glutton ran out of memory.");
    expect(await glutton.run("return 1")).toBe(1);
  });

  test("an extension that never finishes starting is refused", async () => {
    const source = "export default { activate: () => new Promise(() => {}) }";
    const starting = startIsolate(testSandbox({ activationMs: 500 }), { source });
    await expect(starting).rejects.toThrow("Sample did not finish starting in 0.5 s");
  });
});

test("more busy isolates than cores do not stall another", async () => {
  const sandbox = testSandbox({ busyMs: 600_000 });
  const busy = await Promise.all([1, 2, 3, 4].map(() => startIsolate(sandbox)));
  for (const each of busy) each.run("console.log('on'); for (;;);").catch(() => {});
  await expect.poll(() => busy.every((each) => each.logs.length === 1)).toBe(true);
  expect(await (await startIsolate(sandbox)).run("return 1")).toBe(1);
});

test("a patient call may work past the usual limit, though not for ever", async () => {
  const { runPatiently } = await startIsolate(testSandbox({ busyMs: 100, patientBusyMs: 600 }));
  await expect(runPatiently("for (;;);")).rejects.toThrow("ran for 0.6 s without a pause");
});

describe("when the process dies", () => {
  test("a kill from outside blames nobody, and the next start brings it back", async () => {
    const sandbox = testSandbox();
    const { run, stops, logs } = await startIsolate(sandbox);
    const running = run("console.log('on'); for (;;);").catch((error) => error.code);
    await expect.poll(() => logs.length).toBe(1);
    process.kill(sandbox.pid, "SIGKILL");
    expect(await running).toBe("unavailable");
    expect(stops).toEqual([undefined]);
    expect(await (await startIsolate(sandbox)).run("return 1")).toBe(1);
  });

  test("one that hangs is ended, blames nobody, and is started again", async () => {
    const sandbox = testSandbox({ silenceMs: 5000, busyMs: 600_000 });
    const { run, stops, logs } = await startIsolate(sandbox);
    const running = run("console.log('on'); for (;;);").catch((error) => error.code);
    await expect.poll(() => logs.length).toBe(1);
    process.kill(sandbox.pid, "SIGSTOP");
    expect([await running, stops]).toEqual(["unavailable", [undefined]]);
    expect(await (await startIsolate(sandbox)).run("return 1")).toBe(1);
  });

  test("a start that it cuts short is cancelled, which an extension cannot claim itself", async () => {
    const sandbox = testSandbox();
    const onCall = () => (process.kill(sandbox.pid, "SIGKILL"), never());
    const waits = "export default { activate: ({ storage }) => storage.keys() }";
    const cutShort = startIsolate(sandbox, { source: waits, onCall });
    await expect(cutShort).rejects.toMatchObject({ code: "cancelled" });
    const claims = "export default { activate: () => AbortSignal.abort().throwIfAborted() }";
    await expect(startIsolate(sandbox, { source: claims })).rejects.toMatchObject({
      code: "failed",
    });
  });

  test("a crash blames the one isolate that was running", async () => {
    const sandbox = testSandbox();
    const idle = await startIsolate(sandbox);
    const busy = await startIsolate(sandbox);
    busy.run("console.log('on'); for (;;);").catch(() => {});
    await expect.poll(() => busy.logs.length).toBe(1);
    process.kill(sandbox.pid, "SIGABRT");
    await expect
      .poll(() => [busy.stops, idle.stops])
      .toEqual([["crashed the sandbox"], [undefined]]);
  });
});

test("stopping fails open calls, and aborts the host's work for it", async () => {
  const signals = [];
  const onCall = (_method, _params, signal) => (signals.push(signal), never());
  const { isolate, run, stops } = await startIsolate(testSandbox(), { onCall });
  const running = run("await tabext.storage.keys()").catch((error) => error.code);
  await expect.poll(() => signals.length).toBe(1);
  isolate.stop();
  expect([await running, signals[0].aborted, stops]).toEqual(["unavailable", true, [undefined]]);
});

test("many calls at once take turns, and all are answered", async () => {
  const count = { open: 0, most: 0 };
  async function onCall() {
    count.most = Math.max(count.most, ++count.open);
    await new Promise(setImmediate);
    count.open--;
  }
  const { run } = await startIsolate(testSandbox(), { onCall });
  const body =
    "return (await Promise.all(Array.from({ length: 1500 }, tabext.storage.keys))).length";
  expect(await run(body)).toBe(1500);
  expect(count.most).toBeLessThanOrEqual(256);
});

test("an unhandled rejection is logged, and the extension carries on", async () => {
  const { run, logs } = await startIsolate(testSandbox());
  await run(`void Promise.reject(new Error("Lost"))`);
  await expect.poll(() => logs[0]?.text).toContain("Unhandled rejection: Error: Lost");
  expect(await run("return 1")).toBe(1);
});

test("the check for doctor finds nothing wrong here", async () => {
  expect(await checkSandbox()).toBeUndefined();
});
