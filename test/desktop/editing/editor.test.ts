// The policy against a model of a field, whose faults no one real app has all of.
import fc from "fast-check";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Editor } from "../../../host/desktop/editing/editor.ts";
import { countGraphemes } from "../../../host/engine/text.ts";

const graphemes = (text) => Array.from(new Intl.Segmenter().segment(text), (part) => part.segment);

const no = async () => false;

/** It works through what it is sent in order, but late. */
function modelField({
  before,
  after = "",
  suggestion = "",
  lagMs = 0,
  room = Infinity,
  ...traits
}) {
  const field = { before, after, suggestion, changes: 0, pressed: [], window: "first" };
  let backlog = Promise.resolve();
  const later = (change) => {
    backlog = backlog.then(() => sleep(lagMs)).then(() => void (change(), field.changes++));
  };
  const insert = (text) => {
    field.suggestion = "";
    field.before = (field.before + text).slice(0, room);
  };
  const moveBack = (units) => {
    const place = field.before.length - units;
    field.after = field.before.slice(place) + field.after;
    field.before = field.before.slice(0, place);
  };
  const lastLength = () => graphemes(field.before).at(-1)?.length ?? 0;
  const erase = (units) => (field.before = field.before.slice(0, field.before.length - units));
  const KEYS = {
    Backspace: () => (field.suggestion ? (field.suggestion = "") : erase(lastLength())),
    Left: () => moveBack(lastLength()),
    Enter: () => insert("\n"),
  };
  const sightOf = (reach) => ({
    field: "model",
    state: String(field.changes),
    before: field.before.slice(Math.max(0, field.before.length - reach)),
    hasSelection: field.suggestion !== "",
    isBlank: field.before + field.after === "",
    isPrompt: !traits.isBrowser,
    placeCaret: async (back) => (
      traits.placesCaret && later(() => moveBack(back)),
      traits.placesCaret
    ),
    replace: traits.replaces
      ? async (back, text) => later(() => (erase(back), insert(text)))
      : undefined,
  });
  const look = async (reach) => (traits.onLook?.(field), sightOf(reach));
  const ports = {
    keys: {
      async press({ key }, times) {
        field.pressed.push(key);
        for (let count = 0; count < times; count++) later(KEYS[key]);
      },
      canType: async (text) => /^[ -~]*$/.test(text),
      type: async (text) => later(() => insert(text)),
    },
    clipboard: {
      async paste({ text }) {
        field.pressed.push("paste");
        if (!traits.ignoresPastes) later(() => insert(traits.trimsPastes ? text.trim() : text));
        const [done, wasRead] = [() => backlog, !traits.ignoresPastes];
        return { wasRead, begun: done, fetched: done, noteShown() {}, withdraw: () => !wasRead };
      },
    },
    text: { commit: async (text) => Boolean(traits.commits && (insert(text), ++field.changes)) },
    focus: { window: () => field.window, kind: () => traits.kind ?? "other" },
    field: { isReadable: () => !traits.isBlind, look, isStandIn: no, isOnItems: no },
  };
  const editor = new Editor(ports);
  async function apply(edit) {
    const outcome = await editor.apply(edit);
    await backlog;
    return { outcome, text: `${field.before}|${field.suggestion}${field.after}` };
  }
  /** Sends on a key of the user's, and gives the field's text once the next may follow. */
  async function relay(text, comesAgain) {
    await editor.relay({ send: () => ports.keys.type(text), text, comesAgain });
    return field.before;
  }
  return { apply, relay, pressed: field.pressed };
}

/** `template` has a `|` for its cursor. */
function expansion(typed, template, insert = "auto") {
  const [head, after] = template.split("|");
  const caret = after ? { plain: { lead: head.split("\n").at(-1), after } } : undefined;
  return {
    erase: { text: typed, presses: countGraphemes(typed), follows: "" },
    steps: [{ type: "insert", content: { text: head + (after ?? "") }, caret }],
    delivery: { insert, keyDelay: 0 },
  };
}

const textOf = (units, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength: 30 });
const PROSE = [...'aqB \n"(é', "🙂"];
const CASES = fc.record({
  own: textOf(PROSE),
  rest: textOf(PROSE),
  typed: fc.constantFrom("q", "qq", "aqa", ";;q", "é🙂"),
  head: textOf(PROSE, 1),
  tail: textOf(PROSE),
  insert: fc.constantFrom("auto", "paste", "type"),
  traits: fc.record({
    lagMs: fc.integer({ min: 0, max: 12 }),
    suggestion: fc.constantFrom("", "uery"),
    replaces: fc.boolean(),
    placesCaret: fc.boolean(),
    commits: fc.boolean(),
  }),
});

/** Side by side, since most of a case is waiting. */
const forCases = (check) => Promise.all(fc.sample(CASES, { seed: 13, numRuns: 200 }).map(check));

describe("in any field that can be read", () => {
  test("exactly what was typed gives way, and the caret is right", () =>
    forCases(async ({ own, rest, typed, head, tail, insert, traits }) => {
      const field = modelField({ before: own + typed, after: rest, ...traits });
      const result = await field.apply(expansion(typed, `${head}|${tail}`, insert));
      expect(result, JSON.stringify({ own, typed, head, tail, insert, traits })).toEqual({
        outcome: "made",
        text: `${own}${head}|${tail}${rest}`,
      });
    }));

  test("where what was typed does not stand, nothing is pressed", () =>
    forCases(async ({ own, typed, head, insert, traits }) => {
      const field = modelField({ ...traits, before: `${own}ㅂ`, suggestion: "" });
      const result = await field.apply(expansion(typed, head, insert));
      expect(result).toEqual({ outcome: "not-there", text: `${own}ㅂ|` });
      expect(field.pressed).toEqual([]);
    }));
});

test("a text that was cut short stops the keys behind it", async () => {
  const field = modelField({ before: "a qq", room: 5 });
  const edit = expansion("qq", "too long");
  edit.steps.push({ type: "keys", combo: { key: "Enter" } });
  expect(await field.apply(edit)).toEqual({ outcome: "went-wrong", text: "a too|" });
});

test("a browser is waited for only before a key comes again, and then for that very key", async () => {
  const field = modelField({ before: "", lagMs: 10, isBrowser: true });
  expect(await field.relay("a", false)).toBe("");
  expect(await field.relay("l", true)).toBe("al");
});

test.each([
  { trimsPastes: true },
  { trimsPastes: true, isBlind: true },
  { trimsPastes: false },
  { trimsPastes: false, isBlind: true },
])("the space behind an abbreviation stands once in a field with %j", async (traits) => {
  const field = modelField({ before: "a qq ", ...traits });
  expect(await field.apply(expansion("qq ", "word "))).toEqual({
    outcome: "made",
    text: "a word |",
  });
});

describe("in an app that ignores the key for pasting", () => {
  test("a short line is typed, and the next one with no paste first", async () => {
    const field = modelField({ before: "a qq", ignoresPastes: true, isBlind: true });
    expect(await field.apply(expansion("qq", "bq"))).toEqual({ outcome: "made", text: "a bq|" });
    expect(await field.apply(expansion("q", "c"))).toEqual({ outcome: "made", text: "a bc|" });
    expect(field.pressed.filter((key) => key === "paste")).toHaveLength(1);
  });

  test("several lines are reported, and Enter is not pressed", async () => {
    const field = modelField({ before: "a qq", ignoresPastes: true, isBlind: true });
    expect((await field.apply(expansion("qq", "b\nc"))).outcome).toBe("went-wrong");
    expect(field.pressed).not.toContain("Enter");
  });
});

test.each([
  ["other", "(|)", "made", "(|)"],
  ["other", "a\n(|)", "made", "a\n(|)"],
  ["other", "(|\n)", "caret-at-end", "(\n)|"],
  ["terminal", "a\n(|)", "caret-at-end", "a\n()|"],
  ["spreadsheet", "(|)", "caret-at-end", "()|"],
])(
  "unread, in the kind %s, arrows serve %j only where they are safe",
  async (kind, template, outcome, text) => {
    const field = modelField({ before: "qq", isBlind: true, kind });
    expect(await field.apply(expansion("qq", template))).toEqual({ outcome, text });
  },
);

describe("when another window takes the keyboard in the middle of an edit", () => {
  const leave = (field) => Object.assign(field, { window: "second", before: "theirs qq" });

  test.each([{ replaces: true }, { kind: "terminal" }, {}])(
    "its field is left alone, though it shows the abbreviation (%o)",
    async (traits) => {
      const field = modelField({ before: "mine qq", onLook: leave, ...traits });
      const result = await field.apply(expansion("qq", "text"));
      expect(result).toEqual({ outcome: "went-wrong", text: "theirs qq|" });
      expect(field.pressed).toEqual([]);
    },
  );

  test("its field is not watched for a paste that the first window has fetched", async () => {
    let looksElsewhere = 0;
    function onLook(field) {
      if (!field.pressed.includes("paste")) return;
      leave(field);
      looksElsewhere++;
    }
    const field = modelField({ before: "mine qq", onLook });
    expect((await field.apply(expansion("qq", "text"))).outcome).toBe("made");
    expect(looksElsewhere).toBe(1);
  });
});
