import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as coding from "../../../sdk/runtime/globals/text-coding.ts";
import { pack, unpack } from "../../../sdk/runtime/wire.ts";
import { startIsolate, testSandbox } from "../../support/isolate.ts";

const AsyncFunction = (async () => {}).constructor;

test("the web's globals give in an isolate what they give in Node", async () => {
  const { run } = await startIsolate(testSandbox());
  for (const body of [
    `const url = new URL("../a b?q=é#x", "https://Bücher.example:443/x/y/z");
     url.searchParams.append("r", "a&b c");
     return [url.href, url.origin, URL.canParse("no"), [...new URLSearchParams("a=1+2&b=%C3%A9")]];`,
    `try { new URL("no") } catch (error) { return error.name }`,
    `try { btoa("€") } catch (error) { return [btoa("é"), atob("6Q=="), error.name] }`,
    `const a = { m: new Map([[1, new Date(2)]]) }; a.a = a;
     const b = structuredClone(a); return [b.a === b, b.m !== a.m, b.m];`,
    `const order = [];
     await new Promise((done) => {
       setTimeout(done, 20);
       setTimeout((name) => (order.push(name), queueMicrotask(() => order.push("micro"))), 0, "a");
       setTimeout(() => order.push("b"));
       clearTimeout(setTimeout(() => order.push("cleared")));
     });
     await new Promise((done) => {
       const id = setInterval(() => order.push("tick") === 5 && done(clearInterval(id)), 1);
     });
     return order;`,
    `const controller = new AbortController();
     const any = AbortSignal.any([controller.signal]);
     const heard = [];
     any.addEventListener("abort", (event) => heard.push(event.type));
     controller.abort("why"); controller.abort("again");
     return [heard, any.aborted, any.reason];`,
  ]) {
    expect(await run(body)).toEqual(await AsyncFunction(body)());
  }
});

test("random values are fresh, and a UUID is of version 4", async () => {
  const { run } = await startIsolate(testSandbox());
  const uuids = await run("return Array.from({ length: 200 }, () => crypto.randomUUID())");
  expect(new Set(uuids).size).toBe(200);
  for (const uuid of uuids) expect(uuid).toMatch(/^\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$/);
  const words = await run("return [...crypto.getRandomValues(new Uint32Array(2000))]");
  expect(new Set(words).size).toBeGreaterThan(1990);
});

test("dates and Intl follow the user's time zone and language", async () => {
  vi.stubEnv("TZ", "Asia/Kolkata").stubEnv("LC_ALL", "de_DE.UTF-8");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { run } = await startIsolate(testSandbox());
  const body = `return [new Date(0).getMinutes(), new Date(0).toLocaleString(), 1.5.toLocaleString()]`;
  expect(await run(body)).toEqual([30, "1.1.1970, 05:30:00", "1,5"]);
});

test("the console formats its values, and floods of lines and timers are cut short", async () => {
  const { run, logs } = await startIsolate(testSandbox());
  await run(`console.warn("%s of", 1, { a: new Set([2]) }); console.log("x".repeat(1e6));`);
  expect(logs[0]).toEqual({ level: "warn", text: '1 of {"a":[2]}' });
  expect(logs[1].text).toHaveLength(8001);
  await run("for (let i = 0; i < 1e5; i++) console.log(i)");
  expect(logs.length).toBeLessThan(10_000);
  expect(logs.map((log) => log.text)).toContain("Lines past 200 a second are dropped.");
  await expect(run("for (;;) setTimeout(() => {}, 1e9)")).rejects.toMatchObject({ code: "limit" });
});

describe("text coding agrees with Node's", () => {
  const settings = { seed: 1, numRuns: 2000 };
  const edgeByte = fc.constantFrom(
    0,
    0x80,
    0xbb,
    0xbf,
    0xc2,
    0xd8,
    0xdc,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
  );
  const bytes = fc.array(fc.oneof(edgeByte, fc.nat(255))).map((all) => Uint8Array.from(all));
  const outcome = (decode) => {
    try {
      return decode();
    } catch (error) {
      return error.name;
    }
  };

  test("for any text, lone surrogates too", () => {
    const unit = fc.oneof(fc.nat(0xffff), fc.integer({ min: 0xd800, max: 0xdfff }), fc.nat(0x900));
    const property = fc.property(fc.array(unit), (units) => {
      const text = String.fromCharCode(...units);
      expect(new coding.TextEncoder().encode(text)).toEqual(new TextEncoder().encode(text));
    });
    fc.assert(property, settings);
  });

  test.each(["utf-8", "utf-16le", "utf-16be"])(
    "for any bytes as %s, whole or in pieces",
    (label) => {
      const property = fc.property(bytes, fc.boolean(), fc.nat(10), (input, fatal, cut) => {
        const expected = outcome(() => new TextDecoder(label, { fatal }).decode(input));
        const decoder = new coding.TextDecoder(label, { fatal });
        const inPieces = () =>
          decoder.decode(input.slice(0, cut), { stream: true }) + decoder.decode(input.slice(cut));
        expect(outcome(() => new coding.TextDecoder(label, { fatal }).decode(input))).toBe(
          expected,
        );
        expect(outcome(inPieces)).toBe(expected);
      });
      fc.assert(property, settings);
    },
  );
});

test("any value comes out of a packet as it went in", () => {
  const text = fc.string({ unit: fc.constantFrom("\x7f", "m", "e", "s", "u", "b", "0") });
  const leaves = [text, fc.constantFrom(undefined, null, true, 1.5, Number.NaN), fc.uint8Array()];
  const value = fc.anything({ values: leaves, withMap: true, withSet: true, withDate: true });
  const property = fc.property(value, (each) => void expect(unpack(pack(each))).toEqual(each));
  fc.assert(property, { seed: 1, numRuns: 500 });
});
