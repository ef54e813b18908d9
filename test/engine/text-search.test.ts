import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseQuery } from "../../host/engine/popup/query.ts";
import { toRow } from "../../host/engine/popup/rows.ts";
import { searchedText } from "../../host/engine/search/searched-text.ts";
import { choicesFor, shelf } from "./items.ts";

const choices = (typed, list, options) =>
  choicesFor(parseQuery(typed, []), { shelves: [list] }, options);
const keys = (...args) => choices(...args).map(({ entry }) => entry.item.key);
const finds = (typed, item, options) =>
  keys(typed, shelf([{ key: "k", ...item }]), options).length > 0;

/** The row's description, with its matches in brackets. */
function lineFor(typed, item) {
  const [choice] = choices(typed, shelf([{ key: "k", ...item }]));
  const { text, matches } = toRow(choice, typed, false).description;
  return matches.reduceRight(
    (line, [start, end]) => `${line.slice(0, start)}[${line.slice(start, end)}]${line.slice(end)}`,
    text,
  );
}

describe("a word of a text", () => {
  it.each([
    ["harbour", { text: "1 Harbour Road" }],
    ["road har", { text: "1 Harbour Road" }],
    ["home harb", { label: "Home", text: "1 Harbour Road" }],
    ["CAFE", { text: "“Café” open" }],
    ["прив", { text: "Ну, Привет!" }],
    ["東京", { text: "住所は東京都です" }],
    ["me@example.c", { text: "me@example.com" }],
    ["harbour", { template: "{date} {fill:Name|{clipboard}} Harbour" }],
    ["harbour", { template: 'go({ "to": harbour })' }],
    ["shell", { text: "{shell:is plain text here}" }],
  ])("%s finds %o", (typed, item) => expect(finds(typed, item)).toBe(true));

  it.each([
    ["ha", { text: "1 Harbour Road" }],
    ["bour", { text: "1 Harbour Road" }],
    ["hrbr", { text: "1 Harbour Road" }],
    ["harbour lane", { text: "1 Harbour Road" }],
    ["harbouring", { text: "1 Harbour Road" }],
    ["strong", { text: "Hi", html: "<strong>Hi</strong>" }],
    ["cursor", { template: "Hi {cursor} {{cursor}}" }],
    ["hunter2", { template: "{shell:login {clipboard} hunter2}" }],
    ["hunter2", { template: `{shell:login hunter2 ${"x".repeat(10_000)}}` }],
    ["hunter2", { url: "https://example.com/?token=hunter2" }],
    ["harbour", { text: `${" ".repeat(10_000)}Harbour` }],
  ])("%s is not found in case %#", (typed, item) => expect(finds(typed, item)).toBe(false));

  it("minds the case when told to", () => {
    const found = ["Harb", "harb"].map((typed) =>
      finds(typed, { text: "Harbour" }, { caseSensitive: true }),
    );
    expect(found).toEqual([true, false]);
  });

  it("is not looked for in what a scan or a command gave", () => {
    const passwords = shelf([{ key: "bank", text: "hunter2" }], { loadsAtStart: false });
    expect(keys("hunter", passwords)).toEqual([]);
  });

  it("ranks below a name, a near miss and a live answer, however familiar", () => {
    const list = shelf([
      { key: "new", text: "Harbour" },
      { key: "used", text: "Harbour" },
      { key: "harbor", text: "-" },
      { key: "both", description: "harbour", text: "Harbour" },
    ]);
    const familiar = new Map([[list.index.entries[1], 1]]);
    const live = shelf([{ key: "live" }], { id: "x/live" }).index.entries;
    expect(keys("harbour", list, { familiar, live })).toEqual([
      "both",
      "harbor",
      "live",
      "used",
      "new",
    ]);
  });

  it.each([
    ["harbour", { text: "Ann Lee\n  1 Harbour Road\nOslo" }, "1 [Harbour] Road"],
    ["road harb", { text: "1 Harbour Road" }, "1 [Harb]our [Road]"],
    ["harb harbour", { text: "Harbour" }, "[Harbour]"],
    [
      "harbour",
      { text: "Please send all of it to the old harbour, today" },
      "…to the old [harbour], today",
    ],
    ["home oslo", { label: "Home", text: "Home\nOslo" }, "[Oslo]"],
    ["code", { template: "Code: {shell:pass show bank}." }, "[Code]: …."],
  ])("%s shows the line of %o", (typed, item, line) => expect(lineFor(typed, item)).toBe(line));
});

it("finds exactly the texts in which each word of the query starts a word", () => {
  const word = fc.string({ unit: fc.constantFrom(..."abcé1"), minLength: 1, maxLength: 7 });
  const wordsOf = (most) => fc.array(word, { minLength: 1, maxLength: most });
  const text = fc.record({ words: wordsOf(8), padding: fc.constantFrom(0, 0, 0, 9000) });
  const texts = fc.array(text, { minLength: 150, maxLength: 300 });
  let matches = 0;
  const property = fc.property(texts, fc.nat(149), fc.nat(4), wordsOf(2), (all, at, cut, more) => {
    const terms = [
      `${all[at].words[0]}aa`.slice(0, 3 + cut),
      ...more.slice(1).map((each) => each[0]),
    ];
    const items = all.map(({ words, padding }, place) => {
      return {
        key: "_".repeat(place + 1),
        text: " ".repeat(padding) + words.join(", ").toUpperCase(),
      };
    });
    const hasAll = ({ words }) =>
      terms.every((term) => words.some((each) => each.startsWith(term)));
    const expected = items.filter((_, place) => hasAll(all[place])).map(({ key }) => key);
    expect(keys(terms.join(" "), shelf(items))).toEqual(expected);
    matches += expected.length;
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(matches).toBeGreaterThan(30);
});

it("keeps all that is outside a template's macros, and nothing that is inside", () => {
  const { macro } = fc.letrec((tie) => ({
    macro: fc.oneof(
      fc.constantFrom("{date}", "{{my key}}", "{{date:y}}"),
      fc
        .array(fc.oneof(fc.constantFrom("secret", " ", "{ x }"), tie("macro")), { maxLength: 2 })
        .map((parts) => `{shell:${parts.join("")}}`),
    ),
  }));
  const plain = fc.constantFrom("word", " ", "\n", "{ a }", "}");
  const part = fc.oneof(
    plain.map((text) => [text, text]),
    macro.map((text) => [text, "…"]),
  );
  const property = fc.property(fc.array(part), (parts) => {
    const [template, seen] = [0, 1].map((side) => parts.map((each) => each[side]).join(""));
    expect(searchedText({ key: "k", template })).toBe(seen);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
