import { escapeTemplate } from "@tabext/sdk";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { link } from "../../host/engine/templates/link.ts";
import { toSteps, toText } from "../../host/engine/templates/pieces.ts";
import { Rendering } from "../../host/engine/templates/render.ts";
import { keyCombo } from "../../host/engine/input.ts";
import { countGraphemes } from "../../host/engine/text.ts";
import { shelf } from "./items.ts";

const join = (parts) => parts.map(({ text }) => text).join("");

function prepare(item, others = [], groups) {
  let count = 0;
  const macros = {
    up: { run: (parts) => join(parts).toUpperCase() },
    paste: { run: () => "<b>{up:x}</b> & y" },
    count: { run: () => String(++count) },
    parts: {
      run: (parts) => parts.map((part) => (part.isValue ? `[${part.text}]` : part.text)).join(""),
    },
    decline: { run: () => undefined },
    key: { run: (parts) => ({ keys: join(parts) }) },
    fill: {
      role: "field",
      run: (parts) => ({
        field: { label: join(parts).split("=")[0], default: join(parts).split("=")[1] },
      }),
    },
    cursor: { role: "caret" },
    snippet: { role: "include" },
    lbrace: { value: "{" },
    rbrace: { value: "}" },
    backslash: { value: "\\" },
  };
  const { index } = shelf([{ key: "main", ...item }, ...others]);
  const library = {
    macro: (name) => (Object.hasOwn(macros, name) ? { name, ...macros[name] } : undefined),
    itemByKey: (key) => index.withKey(key)[0],
    itemByAbbreviation: (text) => index.entries.find((entry) => entry.item.abbreviation === text),
  };
  return new Rendering(link(index.entries[0], library, groups), async (call, parts) =>
    call.macro.run(parts),
  );
}

async function render(template, others, groups) {
  const { pieces } = await prepare({ template }, others, groups).render(new Map());
  return toText(pieces, (combo) => `<${combo}>`);
}

async function stepsOf(item) {
  return toSteps((await prepare(item).render(new Map())).pieces, keyCombo);
}

describe("a template", () => {
  it.each([
    ["{up:a} {{up:b}}", "A B"],
    ["{up:a {{up:b {up:c}}}}", "A B C"],
    ['{"a":{{up:b}}}', '{"a":B}'],
    ["{{{up:a}}}", "{A}"],
    ["if (a) { b } {nope:{up:x}} {{ up }}", "if (a) { b } {nope:X} {{ up }}"],
    ["{up:a {b} c}", "A {B} C"],
    ["{ {up:a} {up:b", "{ A {up:b"],
    ["{constructor} {{__proto__}}", "{constructor} {{__proto__}}"],
    ["\\{up:a} \\{{up:a}} \\\\{up:a} \\{nope} C:\\x", "{up:a} {{up:a}} \\A \\{nope} C:\\x"],
    ["{decline: {up:a}} {cursor: pointer}", "{decline: A} {cursor: pointer}"],
    ["{paste}", "<b>{up:x}</b> & y"],
    ["{parts:a{up:b}{lbrace}}", "a[B]{"],
    ["a{key:tab}b", "a<tab>b"],
  ])("%s gives %s", async (template, expected) => {
    expect(await render(template)).toBe(expected);
  });

  it("includes other snippets, and a macro wins over a key", async () => {
    const others = [
      { key: "name", abbreviation: "!n", template: "{up:x}" },
      { key: "plain", text: "{up:x}" },
      { key: "count", text: "the key" },
    ];
    const template =
      "{{name}} {name} {snippet:!n} {snippet:none} {{plain}} {{count}} {parts:{{plain}}}";
    expect(await render(template, others)).toBe("X {name} X {snippet:none} {up:x} 1 [{up:x}]");
  });

  it("leaves a cycle, and the eleventh level, as written", async () => {
    expect(await render("a {{b}}", [{ key: "b", template: "b {{main}}" }])).toBe("a b {{main}}");
    const chain = Array.from({ length: 12 }, (_, at) => ({
      key: `k${at}`,
      template: `${at} {{k${at + 1}}}`,
    }));
    expect(await render("{{k0}}", chain)).toBe("0 1 2 3 4 5 6 7 8 9 {{k10}}");
  });

  it("is refused when it runs away", async () => {
    const levels = (leaf) => [
      ...Array.from({ length: 8 }, (_, at) => ({
        key: `k${at}`,
        template: `{{k${at + 1}}}`.repeat(10),
      })),
      { key: "k8", text: leaf },
    ];
    await expect(render("{{k0}}", levels("x".repeat(1000)))).rejects.toThrow(
      /5,000,000 characters/,
    );
    await expect(render("{{k0}}", levels(""))).rejects.toThrow(/10,000 macros/);
    await expect(render("{up:".repeat(40) + "}".repeat(40))).rejects.toThrow(/32 deep/);
    await expect(render("{up}".repeat(2_000_000))).rejects.toThrow(/5,000,000 characters/);
  });

  it("has room for the largest image that the editor takes", async () => {
    const html = `<img src="data:image/png;base64,${"A".repeat(2_700_000)}">`;
    expect((await stepsOf({ template: "A picture", html }))[0].content.html).toHaveLength(
      html.length,
    );
  });

  it("gives text or a stated refusal, whatever is written", async () => {
    const tags = ["{fill:", "{key:", "{snippet:", "{decline:", "{{main}}", "{{other}}", "{up:"];
    const part = fc.oneof(fc.constantFrom(...tags, "{", "}", "\\", "{up:".repeat(16)), fc.string());
    const template = fc.array(part).map((parts) => parts.join(""));
    const property = fc.asyncProperty(template, template, async (main, other) => {
      const others = [{ key: "other", template: other }];
      const outcome = await render(main, others).catch((error) => error);
      return typeof outcome === "string" || outcome.code === "limit";
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("takes an expression's groups as values", async () => {
    const groups = new Map([
      ["1", "{up:a}"],
      ["up", "named"],
    ]);
    expect(await render("$1 {{1}} {{up}} $2 $$1", [], groups)).toBe("{up:a} {up:a} named $2 $1");
  });

  it("reads an expression's escapes when it did not fire, and no other snippet's", async () => {
    const price = { key: "price", abbreviation: "p(\\d)", regex: true, template: "$$1 $1" };
    expect(await render("{{price}} $$1", [price])).toBe("$1 $1 $$1");
  });

  it("asks for one label once, in nested snippets too", async () => {
    const rendering = prepare({ template: "{fill:A} {up:{fill:B=b}} {{other}}" }, [
      { key: "other", template: "{fill:A=a}" },
    ]);
    expect((await rendering.fields()).map((field) => [field.label, field.default])).toEqual([
      ["A", "a"],
      ["B", "b"],
    ]);
    const { pieces } = await rendering.render(
      new Map([
        ["A", "{up:1}"],
        ["B", "z"],
      ]),
    );
    expect(toText(pieces, String)).toBe("{up:1} Z {up:1}");
  });

  it("runs a macro once for both forms, and escapes its value in the formatted one", async () => {
    const item = {
      template: "{count} {paste} {up:a&b}",
      html: "<i>{count}</i> {paste} {up:a&amp;<u>b</u>}",
    };
    expect((await stepsOf(item))[0].content).toEqual({
      text: "1 <b>{up:x}</b> & y A&B",
      html: "<i>1</i> &lt;b&gt;{up:x}&lt;/b&gt; &amp; y A&amp;B",
    });
  });

  it("percent-encodes a value inside a URL", async () => {
    const { pieces } = await prepare({
      url: "https://example.com/?q={up:a&b c}",
      urlIsTemplate: true,
    }).render(new Map());
    expect(toText(pieces, String)).toBe("https://example.com/?q=A%26B%20C");
  });

  it.each([
    ["{{base}}/x/{{name}}", {}, "https://a.example/A%26B/x/a%2Fb"],
    ["{{outer}}/x", {}, "https://a.example/A%26B/in/x"],
    ["{up:a}{{name}}", {}, "Aa%2Fb"],
    ["{{name}}/x", { fromProject: true }, "a%2Fb/x"],
  ])("leaves only a snippet that starts an address as it is: %s", async (url, origin, expected) => {
    const others = [
      { key: "base", template: "https://a.example/{up:a&b}" },
      { key: "outer", template: "{{base}}/in" },
      { key: "name", text: "a/b", ...origin },
    ];
    const { pieces } = await prepare({ url, urlIsTemplate: true }, others).render(new Map());
    expect(toText(pieces, String)).toBe(expected);
  });

  it.each([
    [
      '<a href="https://x/?q={up:a&amp;b#c}">{up:a#}</a>',
      '<a href="https://x/?q=A%26B%23C">A#</a>',
    ],
    ['<a href="{up:x://y}/{up:a b}" title="{up:a b}">', '<a href="X://Y/A%20B" title="A B">'],
    ['<p>href="x{up:a b}</p>', '<p>href="xA B</p>'],
  ])("percent-encodes a value inside a link's address: %s", async (html, expected) => {
    expect((await stepsOf({ template: "text", html }))[0].content.html).toBe(expected);
  });

  it("places the first caret by the text around it", async () => {
    const plain = { lead: "a", after: "👨‍👩‍👧\n🇳🇴é" };
    expect(await stepsOf({ template: "z\na{cursor}👨‍👩‍👧\r\n🇳🇴{cursor}é" })).toEqual([
      { type: "insert", content: { text: "z\na👨‍👩‍👧\n🇳🇴é" }, caret: { plain } },
    ]);
  });

  it.each([
    ["<b>a{cursor}</b> &lt;b&eacute;", "a", " <bé"],
    ["x<br>a\n  b{cursor}<br><br>c", "a b", "\n\nc"],
    ["<ul>\n <li><p>a</p></li>\n <li><p>{cursor}</p></li>\n <li>b</li></ul>c", "", "\nb\nc"],
    ["<p>a</p>{cursor}b", "", "b"],
  ])("places it in the formatted form as a page shows that: %j", async (html, lead, after) => {
    const [{ content, caret }] = await stepsOf({ template: "a{cursor}b", html });
    expect(content.html).toBe(html.replace("{cursor}", ""));
    expect(caret.formatted).toEqual({ lead, after, htmlOffset: html.indexOf("{cursor}") });
  });
});

describe("for any text", () => {
  const fragment = fc.constantFrom(
    "{",
    "}",
    "{{",
    "}}",
    "\\",
    ":",
    "up",
    "main",
    "cursor",
    " ",
    '"',
    "x",
    "{up:a}",
  );
  const text = fc.array(fragment, { maxLength: 14 }).map((parts) => parts.join(""));

  it("escaping gives it back, also beside a macro", async () => {
    const property = fc.asyncProperty(text, text, async (before, after) => {
      const template = `${escapeTemplate(before)}{up:m}${escapeTemplate(after)}`;
      expect(await render(template)).toBe(`${before}M${after}`);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("a template that names nothing known is unchanged", async () => {
    const property = fc.asyncProperty(text, async (written) => {
      const template = written.replace(/up|main|cursor/g, "zz");
      expect(await render(template)).toBe(template);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("counting in slices agrees with counting at once", () => {
    const unit = fc.constantFrom("a", "é", "e\u0301", "👨‍👩‍👧", "🇳🇴", "👍🏽", "\n", "한");
    const property = fc.property(fc.array(unit, { minLength: 150, maxLength: 600 }), (units) => {
      expect(countGraphemes(units.join(""))).toBe(units.length);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
