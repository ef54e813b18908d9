import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  fillAppleScript,
  readAppleScriptValue,
} from "../../../host/contributions/popclip/applescript.ts";

const fill = (source, value) => fillAppleScript(source, () => value);

describe("a value put into AppleScript", () => {
  it("stays one string, inside quotes or out", () => {
    const unit = fc.constantFrom('"', "\\", "\n", " & quit", "{popclip text}", "--", "$&", "é");
    const property = fc.property(fc.string({ unit }), (value) => {
      expect(readAppleScriptValue(fill('"<{popclip text}>"', value))).toBe(`<${value}>`);
      expect(readAppleScriptValue(fill("{popclip text}", value))).toBe(value);
      expect(readAppleScriptValue(fill('"\\{popclip text}"', value))).toBe(`\\${value}`);
    });
    fc.assert(property, { seed: 1 });
  });

  it("is left out of comments, whose quotes open no string", () => {
    const source = '-- a " {popclip text}\n(* " *) say {popclip text}';
    expect(fill(source, "x\nquit")).toBe('-- a " {popclip text}\n(* " *) say "x\\nquit"');
  });

  it("is a number outside quotes when it is all digits", () => {
    expect(fill("if {popclip option on} is 1", "1")).toBe("if 1 is 1");
  });
});

it.each([
  ['"two\nlines"\n', "two\nlines"],
  ['{1, true, {"a}"}}\n', [1, true, ["a}"]]],
  ["missing value\n", undefined],
  ['note id "x" of application "Notes"\n', 'note id "x" of application "Notes"'],
])("what osascript prints as %j is read", (printed, expected) => {
  expect(readAppleScriptValue(printed)).toEqual(expected);
});
