import fc from "fast-check";
import { expect, test } from "vitest";
import { TabextError } from "@tabext/sdk";
import { dateMacro } from "../../../extensions-official/macros/date.ts";
import { callMacro } from "./call.ts";

const macro = dateMacro({ single: "MMMM d, yyyy", double: "yyyy-MM-dd" });
const date = (argument, spelling) => callMacro(macro, argument, spelling);

test.each([
  ["EEEE, MMMM d", "Monday, March 9"],
  ["HH:mm:ss.SSS", "14:05:07.042"],
  ["yyyyMMdd'T'HHmm", "20260309T1405"],
  ["h 'o''clock' aaa", "2 o'clock PM"],
  ["''yy", "'26"],
  ["yyyy年M月d日", "2026年3月9日"],
  ["D", "68"],
  ["YYYY-'W'ww", "2026-W11"],
  ["F W QQQ G", "2 2 Q1 AD"],
  ["MMMM do", "March 9th"],
  ["d MMM (EEE)", "9 Mar (Mon)"],
  [" yyyy-MM-dd", "2026-03-09"],
  [" h:mma", "2:05PM"],
  ["+3d", "March 12, 2026"],
  [" +3 days", "March 12, 2026"],
  ["+1M -2d yyyy-MM-dd", "2026-04-07"],
  ["+1y-1w:yyyy-MM-dd", "2027-03-02"],
  ["+1d dd", "10"],
  ["yyyy-MM-dd +3d", "2026-03-12"],
  ["-90m HH:mm", "12:35"],
  ["+86400s d", "10"],
])("{date:%s} gives %s", (argument, text) => {
  expect(date(argument)).toEqual({ text, warning: undefined });
});

test("YYYY-MM-DD keeps its Unicode meaning, with a warning that names yyyy and dd", () => {
  expect(date("YYYY-MM-DD")).toEqual({
    text: "2026-03-68",
    warning: expect.stringMatching(/yyyy.*dd/),
  });
});

test.each([
  " new Date()",
  "new Date()",
  " Date",
  " d",
  " added",
  " string",
  " d, time: t",
  ' "2026-03-09"',
  " 'today'",
  " -1",
  "10",
  "'today'",
  "Date.now()",
  "e,time:t",
])("the code {date:%s} stays as written", (argument) => {
  expect(date(argument)).toBeUndefined();
});

test.each([
  ["d MMMM at HH:mm", /"t" means nothing.*single quotes/],
  [" d MMMM jjj", /"j" means nothing/],
  ["h 'o", /quote is not closed/],
  ["d ".repeat(300), /500 characters/],
  ["+3x", /bad offset/],
  ["+999999999y", /past the last date/],
])("the mistake number %# is named", (argument, message) => {
  expect(() => date(argument)).toThrow(message);
});

test("any pattern gives text or an error with a cause", () => {
  const property = fc.property(fc.string(), (argument) => {
    try {
      expect(date(argument, "double").text).toBeTypeOf("string");
    } catch (error) {
      expect(error).toBeInstanceOf(TabextError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("words in quotes are a pattern even with no field beside them", () => {
  expect(date("'a year'")).toMatchObject({ text: "a year" });
});
