import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeLzfse } from "../../../host/packages/popclip/lzfse/decode.ts";
import { compress, compressedBlock, END, word } from "./lzfse-encoder.ts";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const decode = (data, limit = 1_000_000) => Buffer.from(decodeLzfse(data, limit)).toString();

describe("the LZFSE decoder", () => {
  it("gives back what was compressed", () => {
    const unit = fc.constantFrom("a", "é", "function ", "\n", "\0", "zzzzzzzzzzzzzzzzzzzzzzzz");
    const texts = fc.oneof(
      fc.string({ unit, minLength: 1, maxLength: 200, size: "max" }),
      fc.string({ minLength: 1 }),
    );
    fc.assert(
      fc.property(texts, (text) => decode(compress(text)) === text),
      { seed: 1, numRuns: 100 },
    );
  });

  it("joins stored, compressed and LZVN blocks, with matches that reach into earlier ones", () => {
    // Two literals; 4 bytes from 2 back; a literal and 3 more from as far; 3 from 13 back; the end.
    const lzvn = join(
      [0xe2],
      "xy",
      [0x08, 2],
      [0x46],
      "z",
      [0x00, 13],
      [0x06, 0, 0, 0, 0, 0, 0, 0],
    );
    const data = join(
      join("bvx-", word(3), "one"),
      compressedBlock(Buffer.from("two")),
      join("bvxn", word(13), word(lzvn.length), lzvn),
      END,
    );
    expect(decode(data)).toBe("onetwoxyxyxyzyzytwo");
  });

  it("refuses data that would unpack past the limit, before unpacking it", () => {
    expect(() => decode(join("bvx2", word(4_000_000_000)))).toThrow("more than 1000000 bytes");
  });

  it("refuses data that is cut short anywhere", () => {
    const data = compress("some text, and some text again");
    for (let length = 0; length < data.length; length++) {
      expect(() => decode(data.subarray(0, length))).toThrow("damaged");
    }
  });

  it("answers damaged data with bytes or a stated refusal", () => {
    const data = compress("some text, and some text again, ".repeat(9));
    const property = fc.property(fc.nat(data.length - 1), fc.nat(255), (at, byte) => {
      try {
        return decodeLzfse(data.with(at, byte), 10_000).length === 288;
      } catch (error) {
        return error.name === "TabextError";
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
