import { expect, test } from "vitest";
import { Keymap } from "../../../host/desktop/win32/thread/keymap.ts";
import { VK } from "../../../host/desktop/win32/thread/virtual-keys.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { CODE, german, russian, us } from "./layouts.ts";

const UNKNOWN = { combo: keyCombo("Unidentified") };

function typist(layout) {
  const keymap = new Keymap(() => layout);
  const hear = (code, ...held) =>
    keymap.hear({ code, scan: 0, isExtended: true }, { keys: new Set(held), capsLock: false });
  return { keymap, hear };
}

test("AltGr types, and is no part of a shortcut; on a layout without it, that key is Alt", () => {
  expect(typist(german()).hear(CODE.q, VK.rightAlt)).toEqual({ text: "@" });
  expect(typist(us()).hear(CODE.q, VK.rightAlt)).toEqual({ combo: keyCombo("q", { alt: true }) });
});

test("Control and Alt together may be a hotkey, and else type what AltGr does", () => {
  const { hear } = typist(german());
  const both = { control: true, alt: true };
  expect(hear(CODE.q, VK.leftControl, VK.leftAlt)).toEqual({
    combo: keyCombo("q", both),
    text: "@",
  });
  expect(hear(CODE.k, VK.leftControl, VK.leftAlt)).toEqual({ combo: keyCombo("k", both) });
});

test.each([
  [CODE.e, "é"],
  [CODE.x, "´x"],
  [CODE.space, "´"],
  [CODE.acute, "´´"],
])("an accent that the app has had joins the key %i", (code, text) => {
  const layout = german();
  const { hear } = typist(layout);
  expect(hear(CODE.acute).text).toBe("");
  layout.accent = true;
  expect(hear(code)).toEqual({ text });
  // The app may take its time over that key too.
  expect(hear(CODE.e).text).toBe("e");
});

test("what an accent will make is not guessed while the app has yet to get it", () => {
  const { hear } = typist(german());
  hear(CODE.acute);
  expect(hear(CODE.e)).toEqual(UNKNOWN);
  hear(CODE.acute);
  expect(hear(CODE.backspace)).toEqual(UNKNOWN);
  expect(hear(CODE.e).text).toBe("e");
});

test("a shortcut keeps its Latin name on a Cyrillic layout, in both directions", () => {
  const { keymap, hear } = typist(russian());
  expect(hear(CODE.k).text).toBe("л");
  expect(hear(CODE.k, VK.leftControl)).toEqual({ combo: keyCombo("k", { control: true }) });
  expect(keymap.keyFor(keyCombo("k", { control: true }))).toMatchObject({
    code: CODE.k,
    needsShift: false,
  });
});

test("a hotkey whose character needs Shift is heard, but only where it has no key of its own", () => {
  const hotkey = keyCombo("/", { control: true });
  const [inGerman, inUs] = [typist(german()), typist(us())];
  inGerman.keymap.wanted = [hotkey];
  inUs.keymap.wanted = [hotkey];
  expect(inGerman.hear(CODE.seven, VK.leftControl, VK.leftShift).combo).toEqual(hotkey);
  expect(inUs.hear(CODE.slash, VK.leftControl, VK.leftShift).combo.shift).toBe(true);
});

test("it finds the key for a combo, or says that there is none", () => {
  const { keymap } = typist(us());
  expect(keymap.keyFor(keyCombo("Left"))).toMatchObject({ code: CODE.left, isExtended: true });
  expect(keymap.keyFor(keyCombo("/"))).toMatchObject({ code: CODE.slash, needsShift: false });
  expect(keymap.keyFor(keyCombo("?"))).toMatchObject({ code: CODE.slash, needsShift: true });
  expect(() => keymap.keyFor(keyCombo("ß"))).toThrow('no key for "ß"');
});

test("characters that a program sends as such are heard whole", () => {
  const { keymap } = typist(us());
  const heard = "ü🙂"
    .split("")
    .map((unit) => keymap.hear({ code: VK.packet, scan: unit.charCodeAt(0) }, {}));
  expect(heard).toEqual([{ text: "ü" }, {}, { text: "🙂" }]);
});
