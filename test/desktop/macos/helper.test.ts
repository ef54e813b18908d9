import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  caretOf,
  maySelect,
  selectionOf,
  textOf,
} from "../../../host/desktop/macos/helper/fields.ts";
import { FLAG } from "../../../host/desktop/macos/helper/key-codes.ts";
import { Keymap } from "../../../host/desktop/macos/helper/keymap.ts";
import { MARK_SIZES } from "../../../host/desktop/macos/helper/own-keys.ts";
import { requestReader } from "../../../host/desktop/macos/helper/requests.ts";
import { Marks } from "../../../host/desktop/tap/marks.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { LAYOUTS } from "./layouts.ts";

const KEY = { e: 0x0e, k: 0x28, l: 0x25, z: 0x06, acute: 0x18, backspace: 0x33 };

function hear(layout, ...strokes) {
  const keymap = new Keymap(() => layout);
  return strokes.map(([code, flags = 0, isRepeat = false]) =>
    keymap.hear({ code, flags }, { isRepeat }),
  );
}

describe("the keymap", () => {
  test("it follows the layout, with Option and dead keys", () => {
    const heard = hear(LAYOUTS.german, [KEY.z], [KEY.l, FLAG.alt], [KEY.acute], [KEY.e], [KEY.e]);
    expect(heard.map(({ text }) => text)).toEqual(["y", "@", "", "é", "e"]);
    expect(heard[1].combo).toEqual(keyCombo("l", { alt: true }));
  });

  test("Backspace after a dead key erases nothing that was reported", () => {
    const heard = hear(LAYOUTS.german, [KEY.acute], [KEY.backspace], [KEY.e]);
    expect(heard.map(({ text }) => text)).toEqual(["", "", "e"]);
  });

  test("a shortcut keeps its Latin name on a Cyrillic layout", () => {
    expect(hear(LAYOUTS.russian, [KEY.k, FLAG.control])).toEqual([
      { combo: keyCombo("k", { control: true }) },
    ]);
  });

  test("a repeat, or a key under an input method, is no text", () => {
    expect(hear(LAYOUTS.us, [KEY.e, 0, true])).toEqual([{ combo: keyCombo("e") }]);
    expect(hear(LAYOUTS.japanese, [KEY.e])).toEqual([{ combo: keyCombo("e") }]);
  });

  test("it finds the key for a combo, or says that there is none", () => {
    const keymap = new Keymap(() => LAYOUTS.us);
    expect(keymap.strokeFor({ ...keyCombo("Enter"), keypad: true }).code).toBe(0x4c);
    expect(keymap.strokeFor(keyCombo("?", { meta: true }))).toEqual({
      code: 0x2c,
      flags: FLAG.meta | FLAG.shift,
    });
    expect(() => keymap.strokeFor(keyCombo("ß"))).toThrow('no key for "ß"');
  });
});

test("another Tabext's typing counts as the user's, but not its replays", () => {
  const [ours, theirs] = [99_998, 99_999].map((pid) => new Marks(pid, MARK_SIZES));
  const marks = [0, ours.next("typed"), theirs.next("typed"), theirs.next("replayed")];
  expect(marks.every(Number.isSafeInteger)).toBe(true);
  expect(marks.map((mark) => ours.recognize(mark))).toEqual([false, true, false, true]);
});

test("requests are read whole, wherever their bytes are cut", () => {
  const texts = fc.array(fc.string({ unit: "grapheme" }));
  const property = fc.property(texts, fc.integer({ min: 1, max: 9 }), (sent, size) => {
    const lines = sent.map((argument, id) => `${JSON.stringify({ id, name: "echo", argument })}\n`);
    const bytes = Buffer.from(lines.join(""));
    const results = [];
    const receive = requestReader({ echo: (text) => text }, ({ result }) => results.push(result));
    for (let at = 0; at < bytes.length; at += size) receive(bytes.subarray(at, at + size));
    expect(results).toEqual(sent);
  });
  fc.assert(property, { seed: 8 });
});

describe("what Accessibility tells", () => {
  const element = (attributes) => ({
    ...Object.fromEntries(
      ["string", "url", "element", "range", "point"].map((kind) => [
        kind,
        (name) => attributes[name],
      ]),
    ),
    isSettable: () => attributes.settable ?? false,
    selectedWebText: () => attributes.webText,
    boundsOf: ({ length }) => attributes.bounds?.[length],
  });

  test("a password field gives neither its text nor its selection", () => {
    const secret = { AXValue: "secret", AXSelectedText: "secret", AXSubrole: "AXSecureTextField" };
    const field = element({ AXRole: "AXTextField", ...secret });
    expect([textOf(field), selectionOf(field).text]).toEqual([undefined, ""]);
  });

  test("a selection in a frame comes with the address of the tab", () => {
    const tab = element({ AXRole: "AXWebArea", AXURL: "https://example.com/", AXTitle: "Example" });
    const frame = element({
      AXRole: "AXWebArea",
      AXURL: "about:blank",
      AXParent: tab,
      webText: "hi",
    });
    expect(selectionOf(frame)).toEqual({
      text: "hi",
      editable: false,
      page: { url: "https://example.com/", title: "Example" },
    });
  });

  test("only where text may be selected unseen is a copy called for", () => {
    const roles = ["AXGroup", "AXOutline"].map((AXRole) => element({ AXRole }));
    expect([undefined, ...roles].map((each) => selectionOf(each).text)).toEqual([
      undefined,
      undefined,
      "",
    ]);
  });

  test("a caret without bounds is put after the character before it", () => {
    const bounds = [
      { x: 0, y: 900, width: 0, height: 0 },
      { x: 10, y: 20, width: 8, height: 16 },
    ];
    const field = element({ AXSelectedTextRange: { location: 3, length: 0 }, bounds });
    expect(caretOf(field)).toEqual({ x: 18, y: 20, width: 0, height: 16 });
  });

  test("a drag on a title bar or a scroll bar selects nothing", () => {
    const window = element({ AXRole: "AXWindow", AXPosition: { x: 0, y: 100 } });
    expect([110, 300].map((y) => maySelect(window, { x: 5, y }))).toEqual([false, true]);
    expect(maySelect(element({ AXRole: "AXScrollBar" }), { x: 5, y: 300 })).toBe(false);
  });
});
