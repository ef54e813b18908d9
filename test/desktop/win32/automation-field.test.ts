// Wine's UI Automation has no text, so these elements follow Microsoft's description of it.
import { describe, expect, test } from "vitest";
import { AutomationField } from "../../../host/desktop/win32/thread/automation-field.ts";

const TYPE = { button: 50_000, edit: 50_004, listItem: 50_007, document: 50_030 };
const PAGE = "The page around it. ";
const segments = (text) => Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
const APPS = {
  "a browser, which counts what a user sees as one": {
    split: segments,
    lineEnd: "\n",
    around: PAGE,
  },
  "Word, which counts units": { split: (text) => text.split(""), lineEnd: "\r", around: "" },
  "an app that counts both halves of a line end": {
    split: (text) => text.split(""),
    lineEnd: "\r\n",
    around: "",
  },
};

/** In `marked`, the selection lies between two bars, or the caret at one. */
function elementOf(marked, { split, lineEnd, around }, properties = {}) {
  const [before, ...rest] = marked.replaceAll("\n", lineEnd).split("|").map(split);
  const [outside, selected] = [split(around), rest.length > 1 ? rest[0] : []];
  const units = [...outside, ...before, ...rest.flat()];
  const start = outside.length + before.length;
  const element = { selection: { start, end: start + selected.length }, asked: 0 };

  const rangeOf = (ends) => ({
    ends,
    clone: () => rangeOf({ ...ends }),
    text: (most) => units.slice(ends.start, ends.end).join("").slice(0, most),
    compare: (end, to, toEnd) => ends[end] - to.ends[toEnd],
    move: (end, count) => ((ends[end] = Math.max(ends[end] + count, 0)), true),
    moveTo: (end, to, toEnd) => ((ends[end] = to.ends[toEnd]), true),
    select: () => ((element.selection = { ...ends }), true),
    rectangles: () => (ends.end > ends.start ? [10 * ends.start, 50, 10, 16] : []),
  });
  return Object.assign(element, {
    property: (name) => ({ controlType: TYPE.edit, runtimeId: [42, 1], ...properties })[name],
    ranges() {
      element.asked++;
      return {
        selection: rangeOf({ ...element.selection }),
        document: rangeOf({ start: outside.length, end: units.length }),
      };
    },
  });
}

describe.each(Object.entries(APPS))("in %s", (_name, app) => {
  const fieldOf = (marked) => AutomationField.of(elementOf(marked, app));

  test("what stands before the caret is read, as far as asked and never beyond the field", () => {
    const field = fieldOf("one\ntwo 🙂|\nthree");
    expect(field.read(100)).toMatchObject({
      before: "one\ntwo 🙂",
      hasSelection: false,
      isBlank: false,
    });
    expect(field.read(7).before).toBe("\ntwo 🙂");
    expect(field.read(0).before).toBe("");
    expect(field.whole()).toBe("one\ntwo 🙂\nthree");
  });

  test("the state follows the text and the caret, and not how much is read", () => {
    const long = "a".repeat(2000);
    expect(fieldOf(`${long}|`).read(0).state).toBe(fieldOf(`${long}|`).read(1500).state);
    const states = [`${long}|`, `${long}a|`, `${long}|a`, "ab|", "ac|"].map(
      (each) => fieldOf(each).read(0).state,
    );
    expect(new Set(states).size).toBe(states.length);
  });

  test("a selection is read, and what stands before it", () => {
    const field = fieldOf("a |b\nc| d");
    expect(field.read(9)).toMatchObject({ before: "a ", hasSelection: true });
    expect(field.selected()).toBe("b\nc");
  });

  test("the caret goes back over lines and emoji to exactly its place", () => {
    const element = elementOf("In 👩‍👩‍👧\n\nEnd 🙂|", app);
    expect(AutomationField.of(element).placeCaret("👩‍👩‍👧\n\nEnd 🙂".length)).toBe(true);
    expect(AutomationField.of(element).read(99)).toMatchObject({
      before: "In ",
      hasSelection: false,
    });
  });

  test("a place that is not in the field is refused", () => {
    const element = elementOf("abc|", app);
    const { selection } = element;
    expect(AutomationField.of(element).placeCaret(5)).toBe(false);
    expect(element.selection).toBe(selection);
  });

  test("the caret's bounds are the right edge of the character before it", () => {
    expect(fieldOf("abc|").caretBounds()).toEqual({
      x: 10 * (app.around.length + 3),
      y: 50,
      width: 0,
      height: 16,
    });
  });
});

describe("the kind of an element", () => {
  const [browser] = Object.values(APPS);
  const kindOf = (properties) => AutomationField.of(elementOf("secret|", browser, properties));

  test("a password's text is never asked for", () => {
    const element = elementOf("secret|", browser, { isPassword: true });
    const field = AutomationField.of(element);
    expect([field.isPassword, field.read(9), field.whole(), element.asked]).toEqual([
      true,
      undefined,
      undefined,
      0,
    ]);
  });

  test("a list's items are items, but not those that a page suggests under a field", () => {
    expect(kindOf({ controlType: TYPE.listItem })).toBe("items");
    expect(kindOf({ controlType: TYPE.listItem, framework: "Chrome" })).toBeUndefined();
    expect(kindOf({ controlType: TYPE.button })).toBeUndefined();
  });

  test("a page cannot be edited, and a field too small to see only catches keys", () => {
    expect(kindOf({ controlType: TYPE.document, isReadOnly: true }).isEditable).toBe(false);
    expect(kindOf({ framework: "Chrome", bounds: [-1900, 5, 1, 16] }).isStandIn).toBe(true);
    expect(kindOf({ framework: "Chrome", bounds: [-1900, 5, 300, 16] }).isStandIn).toBe(false);
  });
});
