import { expect, test } from "vitest";
import { decideAccept, enterAccepts } from "../../host/engine/popup/accept.ts";
import { parseQuery, parseQueryInApp } from "../../host/engine/popup/query.ts";

const address = {
  key: "home_address",
  label: "Café & “Harbour” Road",
  abbreviation: "!ha",
  description: "Where parcels go",
  keywords: ["post"],
};

function accepts(typed, item = address, more = {}) {
  const query = parseQuery(typed, [{ name: "git" }]);
  return enterAccepts({ item, query, hasMoved: false, caseSensitive: false, ...more });
}

test.each([
  ["the key", "home_address"],
  ["the key's start", "ho"],
  ["a word of the key", "addr"],
  ["the label's start, in another case and with no accent", "CAFE"],
  ["a word of the label", "road"],
  ["a word after a typographic quote", "harb"],
  ["the abbreviation", "!ha"],
  ["words of the key and the label, in any order", "road home"],
])("Enter accepts on %s", (_, typed) => expect(accepts(typed)).toBe(true));

test.each([
  ["an empty query", ""],
  ["the middle of a word", "dress"],
  ["scattered letters", "hmad"],
  ["a typo", "hoem"],
  ["the description", "parcels"],
  ["a keyword", "post"],
  ["punctuation inside the label", "&"],
  ["one word of two", "home parcels"],
])("Enter does not accept on %s, until the user moves to the row", (_, typed) => {
  expect(accepts(typed)).toBe(false);
  expect(accepts(typed, address, { hasMoved: true })).toBe(true);
});

test("a word counts also where an earlier word holds the same letters", () => {
  expect(accepts("an", { key: "banana-and-cream" })).toBe(true);
});

test("an accented letter does not end a word", () => {
  expect(accepts("ve", { key: "naïve" }, { caseSensitive: true })).toBe(false);
});

test("a key of punctuation is accepted by its start", () => {
  expect(accepts("-", { key: "->" })).toBe(true);
});

test("an expression's text is no name", () => {
  expect(accepts("d", { key: "issue", abbreviation: "#(\\d+);", regex: true })).toBe(false);
});

test("case and accents count when the search minds them", () => {
  const typed = ["Café", "café", "Cafe"];
  const results = typed.map((each) => accepts(each, address, { caseSensitive: true }));
  expect(results).toEqual([true, false, false]);
});

test("inside a scope any row is accepted", () => {
  expect([accepts("@git hmad"), accepts("@git ")]).toEqual([true, true]);
});

test("a scope's own row needs the start of its name or of an alias, in any case", () => {
  const scope = { key: "@scripts", abbreviation: "@npm @run" };
  const typed = ["@SCR", "@ru", "@srp"];
  const results = typed.map((each) => accepts(each, scope, { caseSensitive: true }));
  expect(results).toEqual([true, true, false]);
});

const row = (key, loadsAtStart = true) => ({ entry: { item: { key }, source: { loadsAtStart } } });
const [whole, loose, ofSlowSource] = [row("sig"), row("design"), row("sig", false)];
const spaced = parseQueryInApp("sig ", []);

test.each([
  ["Tab takes a loose match", "Tab", loose, {}, loose],
  ["Enter leaves a loose match", "Enter", loose, {}, "decline"],
  ["Enter takes a row of a shared abbreviation", "Enter", loose, { isChoice: true }, loose],
  ["Tab with no row goes to the app", "Tab", undefined, {}, "decline"],
  [
    "a hidden popup holds no key for a source at work",
    "Enter",
    undefined,
    { isLoading: true, query: parseQueryInApp("foo bar", []) },
    "decline",
  ],
  ["Tab waits for a source at work", "Tab", loose, { isLoading: true }, "wait"],
  [
    "a row that was moved to needs no wait",
    "Tab",
    loose,
    { isLoading: true, hasMoved: true },
    loose,
  ],
  ["a whole key needs no wait", "Tab", whole, { isLoading: true }, whole],
  ["a slow source's whole key waits", "Tab", ofSlowSource, { isLoading: true }, "wait"],
  [
    "a whole key waits for the project",
    "Tab",
    whole,
    { isLoading: true, isProjectKnown: false },
    "wait",
  ],
  [
    "Enter on the bare trigger never waits",
    "Enter",
    undefined,
    { isBrowsing: true, isLoading: true },
    "decline",
  ],
  ["a whole key waits for the ranking", "Tab", whole, { isRanking: true }, "wait"],
  [
    "unseen, Tab waits for the ranking",
    "Tab",
    loose,
    { isRanking: true, isVisible: false },
    "wait",
  ],
  ["Tab after a space goes to the app", "Tab", whole, { query: spaced }, "decline"],
  [
    "Enter after a space never waits",
    "Enter",
    whole,
    { query: spaced, isLoading: true },
    "decline",
  ],
  [
    "after a space, a row that was moved to is taken",
    "Tab",
    whole,
    { query: spaced, hasMoved: true },
    whole,
  ],
  ["unseen, Tab takes a whole key", "Tab", whole, { isVisible: false }, whole],
  ["unseen, Tab leaves anything less", "Tab", loose, { isVisible: false }, "decline"],
  ["unseen, Enter takes nothing", "Enter", whole, { isVisible: false }, "decline"],
])("%s", (_title, by, selected, more, decision) => {
  const state = { query: parseQuery("sig", []), isVisible: true, isProjectKnown: true, ...more };
  expect(decideAccept({ ...state, first: selected, selected }, by)).toBe(decision);
});
