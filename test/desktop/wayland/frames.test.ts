import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeFrame, FrameReader } from "../../../host/desktop/wayland/frames.ts";
import {
  decodeArguments,
  encodeMessage,
  HEADER_BYTES,
} from "../../../host/desktop/wayland/wire/messages.ts";

const RUNS = { seed: 17, numRuns: 200 };
const text = fc.string({ unit: "grapheme" });

test("messages come out whole and in order, however the stream is cut", () => {
  const message = fc.record({ text, parts: fc.array(fc.tuple(text, fc.uint8Array())) });
  const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const property = fc.property(fc.array(message), cuts, (messages, sizes) => {
    const stream = Uint8Array.from(Buffer.concat(messages.map(encodeFrame)));
    const reader = new FrameReader();
    const read = [];
    for (let at = 0, turn = 0; at < stream.length; turn++) {
      read.push(...reader.take(stream.subarray(at, (at += sizes[turn % sizes.length]))));
    }
    expect(read).toEqual(messages);
  });
  fc.assert(property, RUNS);
});

test("the same bytes under several formats are sent once", () => {
  const data = Buffer.alloc(1000);
  expect(encodeFrame({ formats: [data, data, data] }).length).toBeLessThan(1200);
});

test("a message past the limit is refused at its header", () => {
  const header = encodeFrame({ text: "long".repeat(100) }).subarray(0, 8);
  expect(() => [...new FrameReader(100).take(header)]).toThrow("too long");
});

test("Wayland's arguments survive the wire, in whole words", () => {
  const argument = fc.oneof(
    fc.tuple(fc.constant("i"), fc.integer()),
    fc.tuple(fc.constant("u"), fc.nat({ max: 2 ** 32 - 1 })),
    fc.tuple(
      fc.constant("f"),
      fc.integer().map((units) => units / 256),
    ),
    fc.tuple(
      fc.constant("s"),
      text.filter((each) => !each.includes("\0")),
    ),
    fc.tuple(fc.constant("a"), fc.uint8Array()),
    fc.tuple(fc.constant("h"), fc.nat()),
  );
  const property = fc.property(fc.array(argument), (pairs) => {
    const signature = pairs.map(([letter]) => letter).join("");
    const values = pairs.map(([, value]) => value);
    const { bytes, descriptors } = encodeMessage({ object: 3, opcode: 2 }, signature, values);
    expect([bytes.readUInt16LE(6), bytes.length % 4]).toEqual([bytes.length, 0]);
    expect(decodeArguments(signature, bytes.subarray(HEADER_BYTES), descriptors)).toEqual(values);
  });
  fc.assert(property, RUNS);
});
