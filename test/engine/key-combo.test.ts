import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { keyCombo } from "../../host/engine/input.ts";
import { parseKeyCombo } from "../../host/engine/key-combo.ts";

describe("a key combo", () => {
  it.each([
    ["command b", keyCombo("b", { control: true })],
    ["Shift CTRL K", keyCombo("k", { control: true, shift: true })],
    ["ctrl+shift+k", keyCombo("k", { control: true, shift: true })],
    ["ctrl + alt + del", keyCombo("Delete", { control: true, alt: true })],
    ["ctrl++", keyCombo("+", { control: true })],
    ["command +", keyCombo("+", { control: true })],
    ["⌘⇧v", keyCombo("v", { control: true, shift: true })],
    ["^a", keyCombo("a", { control: true })],
    ["shift ^", keyCombo("^", { shift: true })],
    ["super space", keyCombo(" ", { meta: true })],
    ["delete", keyCombo("Backspace")],
    ["page down", keyCombo("PageDown")],
    ["F20", keyCombo("F20")],
    ["7", keyCombo("7")],
    ["option 0x35", keyCombo("Escape", { alt: true })],
    ["0x2f", keyCombo(".")],
    ["0x32", keyCombo("`")],
    ["122", keyCombo("F1")],
    ["0x5b", { ...keyCombo("8"), keypad: true }],
  ])("written %s is read on Linux", (spec, expected) => {
    expect(parseKeyCombo(spec, "control")).toEqual(expected);
  });

  it("keeps command and control apart on macOS", () => {
    expect(parseKeyCombo("cmd a", "meta")).toEqual(keyCombo("a", { meta: true }));
    expect(parseKeyCombo("ctrl a", "meta")).toEqual(keyCombo("a", { control: true }));
  });

  it.each([
    ["", "it is empty"],
    ["command shift", "no key"],
    ["hyper k", '"hyper" is not a modifier'],
    ["command banana", 'no key named "banana"'],
    ["0x200", "no key has the code"],
    ["a".repeat(101), "longer than 100"],
  ])("written %s is refused with its cause", (spec, cause) => {
    expect(() => parseKeyCombo(spec, "control")).toThrow(cause);
  });

  it("is a key or a stated refusal, whatever is written", () => {
    const words = fc.constantFrom("ctrl", "+", " ", "⌘", "^", "0x", "f1", "constructor", "é", "9");
    const specs = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: words }));
    const property = fc.property(specs, (spec) => {
      let outcome;
      try {
        outcome = parseKeyCombo(spec, "control").key.length > 0;
      } catch (error) {
        outcome = error.code === "invalid";
      }
      return outcome;
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
