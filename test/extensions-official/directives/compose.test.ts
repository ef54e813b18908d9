import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compose } from "../../../extensions-official/directives/compose.ts";
import { parseLibrary } from "../../../extensions-official/directives/library.ts";
import { parseDirective } from "../../../extensions-official/directives/parse.ts";
import { suggest } from "../../../extensions-official/directives/suggest.ts";
import { renderTemplate } from "../../../extensions-official/directives/template.ts";
import { findTrigger } from "../../../host/engine/templates/tokens.ts";
import { CASES } from "./cases.ts";
import { BUG_LIBRARY, starter, wording } from "./starter.ts";

function describeSegment(segment) {
  if (segment.type === "unknown") return `?${segment.head}`;
  const items = segment.items.map((item) => item.op ?? `${item.key}=${item.value}`);
  return `${segment.namespace?.name ?? "G"}[${items.join(" ")}]`;
}

function tokensIn(text, from = 0) {
  const found = findTrigger(text, from, ";;");
  if (!found) return [];
  const { token = "", position } = found;
  return [token, ...tokensIn(text, position + token.length)];
}

test.each(CASES)("$input is read as $parsed", ({ input, parsed, warnings = [] }) => {
  const tokens = tokensIn(input);
  const directives = tokens.map((token) => parseDirective(token, starter).map(describeSegment));
  expect(directives.map((segments) => segments.join(" ")).filter(Boolean)).toEqual(parsed);
  expect(tokens.flatMap((token) => compose(token, starter).warnings)).toEqual(warnings);
});

describe("resolution", () => {
  const { library } = parseLibrary(`
    [global.ops]
    base = { zeta = "Z", tone_instruction = "T", alpha = "A", length_instruction = "L", none = "" }
    both = { a = "global-a", b = "global-b" }
    constructor = { b = "built" }
    [[snippet]]
    id = "1"
    namespace = "x"
    template = "replaced"
    [[snippet]]
    id = "1"
    namespace = "x"
    template = " {{ a }}/{{ b }}/{{ zeta }}\\n"
    ops = { base = { a = "a", b = "b" }, both = { a = "own-a" }, later = { a = "later" } }
  `);

  test.each([
    ["x", " a/b/Z\n"],
    ["x,both", " own-a/b/Z\n"],
    ["x,later,both", " own-a/b/Z\n"],
    ["x,a={{b}},later", " {{b}}/b/Z\n"],
    ["x,constructor", " a/built/Z\n"],
    ["x,later;x", " later/b/Z\n\n\n a/b/Z\n"],
    ["alpha=B", "L\nT\nB\nZ"],
    ["toString", undefined],
  ])("%s gives %j", (token, text) => expect(compose(token, library).text).toBe(text));
});

describe("the starter library", () => {
  test("composes whole sentences", () => {
    expect(wording("sum,blt,l2")).toBe(
      "Summarize the text. Lead with its main point, keep the names, numbers and decisions that " +
        "matter, and add nothing that it does not say. Use two or three sentences. Use bullet " +
        "points, one idea to a bullet. Use a clear, friendly, professional tone. Do not use emoji.",
    );
  });

  test("renders every op in every namespace cleanly", () => {
    expect([...starter.namespaces.keys()].join(" ")).toBe("d sum plan cr rr git.cm qa py.venv fmt");
    for (const [name, { ops }] of starter.namespaces) {
      for (const op of [...ops.keys(), ...starter.globalOps.keys()]) {
        const { text, warnings } = compose(`${name},${op}`, starter);
        expect(warnings).toEqual([]);
        expect(text).toMatch(/^[A-Z].*\.$/);
        expect(text).not.toMatch(/ {2}|[{}]/);
      }
    }
  });
});

describe("templates", () => {
  const render = (template) =>
    renderTemplate(
      template,
      new Map([
        ["a", "<1>"],
        ["empty", ""],
      ]),
    );

  test.each([
    ["{{ a }}\n", "<1>\n"],
    ['{% if no %}A{% elif a == "<1>" and not empty %}B{% else %}C{% endif %}', "B"],
    ["{% if a != '<1>' or no %}A{% else %}\nC{% endif %}", "\nC"],
    ['{{ no | default(value="x") }}{{ empty | default(value="y") }}', "x"],
    ["a {#- note -#} b  {{- a -}}  c", "ab<1>c"],
    ['{% raw %}{{ "a" }}\\\n{% if %}{% endraw %}!', '{{ "a" }}\\\n{% if %}!'],
  ])("%j gives %j", (template, text) => expect(render(template)).toBe(text));

  test.each([
    ["{{ no }}", /"no" has no value/],
    ['{{ get_env(name="HOME") }}', /"get_env" is not supported/],
    ["{% for x in a %}{% endfor %}", /"For" is not supported/],
    ["{{ a | upper }}", /"upper" is not supported/],
    ['{% include "x" %}', /include/],
    ["{% if a %}", /not closed|Unexpected|Expected/],
    ["{% raw %}", /no \{% endraw %\}/],
  ])("%j is an error with a cause", (template, cause) => {
    expect(() => render(template)).toThrow(cause);
  });

  test("any template gives text or an error of our own", () => {
    const words = `{{ }} {% %} {# #} - if elif else endif raw endraw a no not == | default ( ) " . [`;
    const word = fc.constantFrom(...words.split(" "), " ");
    const property = fc.property(fc.array(word, { maxLength: 14 }), (pieces) => {
      let outcome;
      try {
        outcome = typeof render(pieces.join(" "));
      } catch (error) {
        outcome = error.name;
      }
      expect(["string", "Error"]).toContain(outcome);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

test.each([
  ['team = "platform"', "team = 3", 12, "snippet.ops.base.team must be a string in quotes."],
  ['id = "ticket"', "", 4, "snippet.id is missing."],
  ['namespace = "bug"', 'namespace = ""', 6, "snippet.namespace must not be empty."],
  ['"One line only."', "true", 2, "global.ops.l1.length_instruction must be a string in quotes."],
  ["[[snippet]]", "[snippet]", 4, "snippet must be written [[snippet]]."],
  ['"platform"', '"platform', 12, expect.stringContaining("Invalid TOML")],
])("changing %s to %s rejects the file at its line", (from, to, line, message) => {
  expect(parseLibrary(BUG_LIBRARY.replace(from, to)).problem).toMatchObject({ line, message });
});

describe("in the popup", () => {
  const keys = (query) =>
    suggest(query, starter).map((item) => item.key + (item.continues ? "…" : ""));

  test.each(["", "s", "sig", "date", "d.log", "){", ",", "sum,l1 x"])(
    "%j offers nothing",
    (query) => expect(keys(query)).toEqual([]),
  );

  test("a comma offers the ops and keys that are not used yet, after the preview", () => {
    const offered = keys("cr,l1,");
    expect(offered[0]).toBe("cr,l1,");
    expect(offered).toEqual(expect.arrayContaining(["cr,l1,sec…", "cr,l1,blt…", "cr,l1,lang=…"]));
    expect(offered).not.toContain("cr,l1,l1…");
  });

  test("a half-typed op or namespace is completed first", () => {
    expect(keys("sum,bl")).toEqual(["sum,blt…", "sum,bl"]);
    expect(keys("sum;gi")).toEqual(["sum;git.cm…", "sum;gi"]);
  });
});

test("any token gives wording or stays as it is, and the popup previews the same", () => {
  const word = fc.oneof(
    fc.constantFrom("sum", "cr", "git.cm", "l1", "lang", ",", ",", ";", ".", "=", "__proto__"),
    fc.string({ maxLength: 3 }),
  );
  const property = fc.property(fc.array(word), (words) => {
    const token = words.join("");
    const { text } = compose(token, starter);
    const rows = suggest(token, starter);
    if (text === undefined) expect(rows).toEqual([]);
    else if (rows.length > 0) expect(rows.find((row) => row.key === token).text).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
