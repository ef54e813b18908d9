import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { keyCombo, sameCombo } from "../../host/engine/input.ts";
import { caseChangeFor } from "../../host/engine/templates/pieces.ts";
import { AbbreviationIndex } from "../../host/engine/typing/abbreviations.ts";
import { describeClash } from "../../host/engine/typing/clashes.ts";
import { patternFault } from "../../host/engine/typing/patterns.ts";
import { Typing } from "../../host/engine/typing/typing.ts";
import { shelf } from "./items.ts";

const KEYS = { "⌫": "Backspace", "⏎": "Enter", "⇥": "Tab", "←": "Left" };
const segmenter = new Intl.Segmenter();
const graphemes = (text) => Array.from(segmenter.segment(text), (each) => each.segment);

const ITEMS = [
  { key: "sig", abbreviation: "!sig", text: "Regards 👩‍💻" },
  { key: "em", abbreviation: ";;em", text: "me@example.com" },
  { key: "sum", abbreviation: ";sum", text: "∑" },
  { key: "btw", abbreviation: "btw", wordBoundary: true, followCase: true, text: "by the way" },
  { key: "omw", abbreviation: "on my w", text: "On my way!" },
  { key: "loop", abbreviation: "!loop", text: "!sig ;;" },
  { key: "tab", abbreviation: "aba\t", text: "abacus" },
  { key: "ticket", abbreviation: "#(\\d+)/", regex: true, text: "TICKET" },
  { key: "one", abbreviation: "!two", text: "1" },
  { key: "two", abbreviation: "!two", text: "2" },
];

/** A text field with the state machine on it. Results and edits come only when asked for. */
function field(items = ITEMS) {
  const index = new AbbreviationIndex(shelf(items).index.withAbbreviation);
  const typing = new Typing({
    trigger: () => ";;",
    abbreviations: () => index,
    isOffered: () => true,
  });
  const pending = [];
  const text = [];

  const press = (key) => {
    if (key === "Backspace") text.pop();
    else text.push({ Enter: "\n", Tab: "\t", Left: "←" }[key]);
  };

  function type(character) {
    const combo = KEYS[character] && keyCombo(KEYS[character]);
    const intercepted =
      Boolean(combo) && typing.wantedKeys().some((each) => sameCombo(each, combo));
    const event = combo ? { type: "key", combo, intercepted } : { type: "text", text: character };
    const { swallow, fired } = typing.handle(event);
    pending.push(...fired);
    if (swallow) return;
    if (combo) press(combo.key);
    else text.push(character);
  }

  function finishOne() {
    const { claim, match } = pending.shift() ?? {};
    const content = { text: match?.candidates[0].entry.item.text };
    if (claim) typing.fulfil(claim, [{ type: "insert", content }], match.separator);
  }

  function edit() {
    const { erase, steps = [] } = typing.takeEdit() ?? {};
    if (erase) {
      expect(text.splice(-erase.presses).join("")).toBe(erase.text);
      expect(text.join("").endsWith(erase.follows)).toBe(true);
    }
    for (const step of steps) {
      if (step.type === "keys") press(step.combo.key);
      else text.push(...graphemes(step.content.text));
    }
  }

  function settle() {
    while (pending.length > 0) finishOne();
    edit();
  }

  function typeSlowly(keys) {
    for (const character of keys) {
      type(character);
      settle();
    }
    return text.join("");
  }

  return { typing, index, type, finishOne, edit, settle, typeSlowly, text: () => text.join("") };
}

describe("abbreviations", () => {
  it.each([
    ["fire on their last character, even inside a word", "a!sigb", "aRegards 👩‍💻b"],
    ["are case-sensitive", "!SIG", "!SIG"],
    ["may contain spaces", "on my w", "On my way!"],
    ["survive a corrected slip", "!sx⌫ig", "Regards 👩‍💻"],
    ["are split by a caret move", "!s←ig", "!s←ig"],
    ["wait for a word's end when told to", "btw", "btw"],
    ["keep the separator that ended the word", "btw, btw ", "by the way, by the way "],
    ["do not fire on the end of a longer word", "abtw btwx ", "abtw btwx "],
    ["go in before the Enter that ended the word", "btw⏎x", "by the way\nx"],
    ["may end in a tab, which the app never gets", "aba⇥", "abacus"],
    ["may be a regular expression", "see #42/", "see TICKET"],
    ["are never set off by their own result", "!loop", "!sig ;;"],
    [
      "fire inside a query only if they start with the trigger",
      ";;sum ;;em",
      ";;sum me@example.com",
    ],
    [
      "fire after a query's first word",
      ";;x btw ;;y ;sum ;;z btw⏎",
      ";;x by the way ;;y ∑ ;;z by the way\n",
    ],
    ["are undone by Backspace", "!sig⌫", "!sig"],
    ["are undone only once", "!sig⌫⌫", "!si"],
    ["are undone with their separator", "btw ⌫", "btw "],
    ["are not undone after more typing", "!sigx⌫⌫", "Regards "],
    ["can be erased into, and followed by another", "!sigx⌫⌫⌫!sig", "RegardsRegards 👩‍💻"],
  ])("%s", (_title, keys, expected) => {
    expect(field().typeSlowly(keys)).toBe(expected);
  });

  it.each([
    ["before the result is in the app", ["a !sig", "finishOne", "⌫"], "a !sig"],
    ["with their separator, before then", ["a btw,", "finishOne", "⌫"], "a btw,"],
    ["when the separator went while the result was awaited", ["a btw ⌫", "settle", "⌫"], "a btw"],
    ["when another took the separator's place", ["a btw ⌫,", "settle", "⌫"], "a btw,"],
  ])("are undone exactly %s", (_title, [before, step, after], expected) => {
    const racing = field();
    for (const character of before) racing.type(character);
    racing[step]();
    expect(racing.typeSlowly(after)).toBe(expected);
  });

  it("ask which snippet is meant when several share one", () => {
    const { typing, typeSlowly } = field();
    expect(typeSlowly("!two")).toBe("!two");
    expect(typing.prompting.match.candidates.map(({ entry }) => entry.item.key)).toEqual([
      "one",
      "two",
    ]);
    typeSlowly("x");
    expect(typing.prompting).toBeUndefined();
  });

  it("give an expression's groups by number and by name", () => {
    const { index } = field([{ key: "r", regex: true, abbreviation: ":(?P<who>\\pL+)-(\\d)?;" }]);
    const { groups } = index.match("x :éa-;", () => true).candidates[0];
    expect(Object.fromEntries(groups)).toEqual({ 0: ":éa-;", 1: "éa", 2: "", who: "éa" });
  });

  it("refuse an expression that cannot work", () => {
    expect(patternFault("a(")).toMatch(/missing closing/);
    expect(patternFault("(?=a)b")).toMatch(/look-around/);
    expect(patternFault("a*")).toMatch(/nothing is typed/);
    expect(patternFault("(a+)+b")).toBeUndefined();
  });

  it.each([
    ["btw", "by the way"],
    ["Btw", "By the way"],
    ["BTW", "BY THE WAY"],
    ["bTw", "by the way"],
  ])("carry the case of %s over", (typed, expected) => {
    expect(caseChangeFor(typed, "btw")?.("by the way", true) ?? "by the way").toBe(expected);
  });

  it.each([
    [{ abbreviation: "!a" }, { abbreviation: "!addr" }, true],
    [{ abbreviation: "dd" }, { abbreviation: "!addr" }, true],
    [{ abbreviation: "dr" }, { abbreviation: "!addr" }, false],
    [{ abbreviation: "!a", wordBoundary: true }, { abbreviation: "!addr" }, false],
    [{ abbreviation: "tw" }, { abbreviation: "btw", wordBoundary: true }, true],
    [{ abbreviation: ";e" }, { abbreviation: ";;em" }, false],
  ])("know whether %o hides %o", (first, second, hides) => {
    const { index } = field([
      { key: "first", ...first },
      { key: "second", ...second },
    ]);
    expect(describeClash(index, index.entries[1], ";;") !== undefined).toBe(hides);
  });
});

describe("the trigger", () => {
  it.each([
    [";;", ""],
    ["x;;da", "da"],
    [";;dax⌫", "da"],
    [";;@git feat", "@git feat"],
    [";;⌫", undefined],
    [";; ", undefined],
    [";;@ ", undefined],
    [";;da ", "da "],
    [";;@@a b", "@@a b"],
    [";;home ad⌫⌫⌫", "home"],
    [";;one two three four", "one two three four"],
    [";;one two three four ", undefined],
    [";;da  ", undefined],
    [";;da x;;si", "si"],
    [";;da ;;;;", undefined],
    [";;⏎", undefined],
    [";←;", undefined],
    ["\\;;", undefined],
  ])("%s leaves the query %o", (keys, query) => {
    const { typing, typeSlowly } = field();
    typeSlowly(keys);
    expect(typing.prompting?.query).toBe(query);
  });

  it("typed twice leaves one, and opens nothing", () => {
    const { typing, typeSlowly } = field();
    expect(typeSlowly(";;;;x")).toBe(";;x");
    expect(typing.prompting).toBeUndefined();
  });

  it("is erased with a query that was continued before the app caught up", () => {
    const { typing, type, edit, text } = field();
    Array.from("a ;;@g").forEach(type);
    typing.continueWith("@git ");
    Array.from("fe").forEach(type);
    typing.fulfil(typing.accept(), [{ type: "insert", content: { text: "feature" } }]);
    edit();
    expect(text()).toBe("a feature");
  });
});

it("treats prose after an abandoned query as it does with none before it", () => {
  const word = fc.constantFrom(
    ..."!sig btw ;sum ;;em ;;;; ;;x \\;; #7/ aba⇥ xy⌫ so ⏎ ,".split(" "),
    " ",
  );
  const property = fc.property(fc.array(word, { maxLength: 12 }), (words) => {
    const prose = words.join("");
    expect(field().typeSlowly(`;;q ${prose}`)).toBe(`;;${field().typeSlowly(`q ${prose}`)}`);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it("gives the same text however far results and edits lag behind the keys", () => {
  const word = fc.constantFrom(
    "!sig",
    "btw",
    "Btw",
    ";;;;",
    ";;em",
    "#7/",
    "aba⇥",
    "!loop",
    "x⌫",
    "xy⌫⌫",
    " ",
    "⏎",
    "⇥",
    "é",
    "😀",
    ";",
    "!s",
  );
  const lag = fc.infiniteStream(fc.constantFrom("", "", "", "finishOne", "edit", "settle"));
  const property = fc.property(fc.array(word, { maxLength: 25 }), lag, (words, lags) => {
    const keys = words.join("");
    const racing = field();
    for (const character of keys) {
      racing.type(character);
      racing[lags.next().value]?.();
    }
    racing.settle();
    expect(racing.text()).toBe(field().typeSlowly(keys));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

it("gives back what was typed, wherever the edit falls around a Backspace that undoes", () => {
  const before = fc.array(fc.constantFrom("!sig", "btw,", "x⌫", "😀", " "), { maxLength: 6 });
  const last = fc.constantFrom("!sig", "btw.", "#7/", ";;em");
  const lag = fc.infiniteStream(fc.constantFrom("", "", "finishOne", "edit"));
  const property = fc.property(before, last, lag, fc.boolean(), (words, word, lags, isEdited) => {
    const earlier = `${words.join("")} `;
    const racing = field();
    for (const character of earlier + word) {
      racing.type(character);
      racing[lags.next().value]?.();
    }
    for (let left = words.length; left >= 0; left--) racing.finishOne();
    if (isEdited) racing.edit();
    expect(racing.typeSlowly("⌫")).toBe(field().typeSlowly(earlier) + word);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("erases none of the text that stood before, wherever Backspace falls", () => {
  const word = fc.constantFrom("!sig", "btw ", "btw,", "#7/", ";;em", "x");
  const stretch = fc.tuple(word, fc.nat(3)).map(([keys, presses]) => {
    return keys + "⌫".repeat(Math.min(presses, keys.length));
  });
  const lag = fc.infiniteStream(fc.constantFrom("", "", "finishOne", "edit", "settle"));
  const property = fc.property(fc.array(stretch, { maxLength: 4 }), lag, (stretches, lags) => {
    const racing = field();
    racing.typeSlowly("Mine ");
    for (const character of stretches.join("")) {
      racing.type(character);
      racing[lags.next().value]?.();
    }
    racing.settle();
    expect(racing.text()).toMatch(/^Mine /);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
