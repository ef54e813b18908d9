import { describe, expect, test } from "vitest";
import { fillMacro } from "../../../extensions-official/macros/fill.ts";
import { keyMacro } from "../../../extensions-official/macros/key.ts";
import { randomMacro } from "../../../extensions-official/macros/random.ts";
import { callMacro } from "./call.ts";

describe("fill", () => {
  test.each([
    ["Name", { label: "Name" }],
    [" First name ", { label: "First name" }],
    ["City|default=Oslo", { label: "City", default: "Oslo" }],
    ["Notes | multiline", { label: "Notes", type: "multiline" }],
    [
      "Size|choices=S, M,L\\, tall|default=M",
      { label: "Size", type: "choice", choices: ["S", "M", "L, tall"], default: "M" },
    ],
    [["To|default=", [" a|multiline "]], { label: "To", default: " a|multiline " }],
    [["To|choices=", ["a,b"], ",c"], { label: "To", type: "choice", choices: ["a,b", "c"] }],
  ])("%j describes its field", (written, field) => {
    expect(callMacro(fillMacro, written)).toEqual({ field });
  });

  test.each(["#fff", "none;stroke:#000", " red;", " currentColor", ' "red"', " true", " a.b"])(
    "the code {fill:%s} stays as written",
    (written) => expect(callMacro(fillMacro, written)).toBeUndefined(),
  );

  test.each([
    ["", /needs a label/],
    ["Size|S|M", /unknown setting "S".*choices=/],
    ["Size|choices=S,M|default=L", /none of its choices/],
  ])("the mistake {fill:%s} is named", (written, message) => {
    expect(() => callMacro(fillMacro, written)).toThrow(message);
  });
});

describe("random", () => {
  const outcomes = (written) =>
    [...new Set(Array.from({ length: 300 }, () => callMacro(randomMacro, written)))].sort();

  test.each([
    ["Hi, you | Hello", ["Hello", "Hi, you"]],
    ["a,b,c", ["a", "b", "c"]],
    ["a\\|b|", ["", "a|b"]],
    ["-1..1", ["-1", "0", "1"]],
    [
      [["a|b,c"], "|d"],
      ["a|b,c", "d"],
    ],
    [[["1..6"]], ["1..6"]],
    [" Math.random()", [undefined]],
    [" true, seed: 1", [undefined]],
  ])("%j picks among %j", (written, expected) => {
    expect(outcomes(written)).toEqual(expected);
  });
});

describe("key", () => {
  test.each([
    ["tab", "tab"],
    [" Enter", "enter"],
    ["shift+tab", "shift tab"],
    ["Ctrl-A", "ctrl a"],
    ["ctrl++", "ctrl +"],
    ["cmd shift page down", "cmd shift pagedown"],
    ["delete", "del"],
    ["F12", "f12"],
  ])("{key:%s} presses %s", (written, keys) => {
    expect(callMacro(keyMacro, written)).toEqual({ keys });
  });

  test.each([" value", "value", " item.id", '"tab"', "k", "1", "e,value:t"])(
    "the code {key:%s} stays as written",
    (written) => expect(callMacro(keyMacro, written)).toBeUndefined(),
  );

  test.each(["tabb", " ctrl+nothing", "constructor"])(
    "the mistake {key:%s} is named",
    (written) => {
      expect(() => callMacro(keyMacro, written)).toThrow(/is no key\. Use tab, enter/);
    },
  );
});
