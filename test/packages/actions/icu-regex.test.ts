import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RegexMatcher } from "../../../host/contributions/actions/regex-matcher.ts";
import { translateIcuRegex } from "../../../host/packages/popclip/icu-regex.ts";

const matcher = new RegexMatcher();
const search = (regex, text) => ({ pattern: translateIcuRegex(regex), text });
const match = async (regex, text) => (await matcher.searchAll([search(regex, text)]))[0];

describe("an ICU regex", () => {
  it.each([
    ["(?s)^.{1,3}$", "a\nb", "a\nb"],
    ["^.{1,3}$", "a\nb", undefined],
    ["^.{2}$", "👍👍", "👍👍"],
    ["^abc$", "abc\n", "abc"],
    ["^abc\\z", "abc\n", undefined],
    ["(?m)^b$", "a\nb\nc", "b"],
    ["^$", "", ""],
    ["(?i)HELLO", "say hello", "hello"],
    ["a(?i)b", "Ab aB", "aB"],
    ["(?i:[a-c]x)y", "BXY BXy", "BXy"],
    ["(?i)a(?-i)b", "AB Ab", "Ab"],
    ["\\w+", "¡größe!", "größe"],
    ["\\d+", "x٤٢", "٤٢"],
    ["\\bé\\b", "café é", "é"],
    ["\\p{Cyrillic}+", "say привет", "привет"],
    ["\\p{IsGreek}\\P{letter}", "αβ!", "β!"],
    ['\\#\\"\\~\\-', '#"~-', '#"~-'],
    ["[[:alpha:]]+", "1éa2", "éa"],
    ["[a-z&&[^aeiou]]+", "aestra", "str"],
    ["[\\p{L}--[a-z]]+", "abÉC", "ÉC"],
    ["[^\\W\\d]+", "1ab2", "ab"],
    ["[a-zA-Z-']+", "it's-ok.", "it's-ok"],
    ["[\\w-.]+", " a-b.c ", "a-b.c"],
    ["[]a]+", "x]a", "]a"],
    ["\\Qa.b\\E+", "axb a.bb", "a.bb"],
    ["(?x) a \\  b # comment", "a b", "a b"],
    ["a++a", "aaa", undefined],
    ["(?>a|ab)c", "abc", undefined],
    ["(?<w>\\w)\\k<w>\\1", "abbb", "bbb"],
    ["(?<=@)\\x{1F600}\\u00e9\\h\\R", "@😀é \r\n", "😀é \r\n"],
  ])("%s finds in %j what ICU would", async (regex, text, expected) => {
    expect((await match(regex, text))?.[0]).toBe(expected);
  });

  it("numbers its groups as written, also around possessive ones", async () => {
    expect(await match("(a)++(x)?(?>(b))", "aab")).toEqual(["aab", "a", undefined, "b"]);
  });

  it.each([
    ["(a", "never closed"],
    ["a)", "closes nothing"],
    ["[a", "never closed"],
    ["*a", "nothing to repeat"],
    ["\\p{Nonsense}", '"Nonsense" is not known'],
    ["a{3,1}", "out of order"],
    ["a".repeat(10_001), "longer than 10000"],
  ])("that is faulty is refused with its cause (%#)", (regex, cause) => {
    expect(() => translateIcuRegex(regex)).toThrow(cause);
  });

  it("is translated or refused, whatever is written", () => {
    const unit = fc.constantFrom(..."ab()[]{}^$.*+?|\\-&:,1<>=!#", "(?i)", "(?x)", "\\Q", "\\p{L}");
    const property = fc.property(fc.string({ unit, maxLength: 14 }), (regex) => {
      try {
        return translateIcuRegex(regex).flags.includes("u");
      } catch (error) {
        return error.code === "invalid";
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it("that backtracks without end times out off the main thread, and the others still match", async () => {
    const text = `${"a".repeat(60)}!`;
    let ticks = 0;
    const ticker = setInterval(() => ticks++, 1);
    const outcomes = await matcher.searchAll(
      ["^a", "^(a+)+$", "!"].map((each) => search(each, text)),
    );
    clearInterval(ticker);
    expect(outcomes).toEqual([["a"], "timeout", ["!"]]);
    expect(ticks).toBeGreaterThan(1);
  });
});
