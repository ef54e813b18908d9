import { expect, test } from "vitest";
import { enterAccepts } from "../../host/engine/popup/accept.ts";
import { parseQuery } from "../../host/engine/popup/query.ts";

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
