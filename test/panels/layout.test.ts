import fc from "fast-check";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { loadSkia } from "../../host/desktop/skia.ts";
import { fieldWith } from "../../host/engine/popup/search-field.ts";
import { sourcePath } from "../../host/os/paths.ts";
import { allRegions } from "../../host/panels/drawing.ts";
import { layOutBar } from "../../host/panels/layout/bar.ts";
import { caretAt, fitLine, layOutLine } from "../../host/panels/layout/line.ts";
import { layOutNotices } from "../../host/panels/layout/notices.ts";
import { plainParagraphs, wrap } from "../../host/panels/layout/paragraphs.ts";
import { layOutPalette, layOutPopup } from "../../host/panels/layout/popup.ts";
import { richParagraphs } from "../../host/panels/layout/rich-text.ts";
import { DARK, LIGHT } from "../../host/panels/layout/theme.ts";
import { Lettering } from "../../host/panels/paint/lettering.ts";
import { DETAIL, partOf, popupRow, popupView } from "./support.ts";

const STYLE = { font: { size: 13, weight: 400 }, color: "#000000" };
const BOLD = { ...STYLE, font: { size: 13, weight: 700 } };
const CATEGORIES = Array.from({ length: 12 }, (_, n) => ({
  id: `c${n}`,
  title: `Category ${n}`,
  icon: "",
  count: n,
  state: "ready",
}));
const WORDS = [
  "a",
  "word ",
  "  ",
  "-",
  "/",
  "\t",
  "שלום ",
  "مرحبا",
  "日本語",
  "。",
  "👩‍💻",
  "é",
  "(",
  "42",
  "W".repeat(40),
];
const anyText = fc
  .array(fc.constantFrom(...WORDS), { maxLength: 30 })
  .map((words) => words.join(""));
const SEEDED = { seed: 16, numRuns: 150 };

let measure;
beforeAll(async () => {
  const lettering = new Lettering(await loadSkia());
  measure = (text, font) => lettering.measure(text, font, 1);
});

const setting = (more = {}) => ({
  theme: LIGHT,
  room: { width: 1280, height: 800 },
  state: {},
  measure,
  aspectOf: () => 1,
  ...more,
});
const textsIn = (shapes) =>
  shapes.flatMap((shape) =>
    shape.type === "clip" ? textsIn(shape.shapes) : [shape].filter(({ type }) => type === "text"),
  );
const written = (drawing) => textsIn(drawing.shapes).map(({ text }) => text);
const inLogicalOrder = ({ runs }) =>
  runs
    .toSorted((one, other) => one.start - other.start)
    .map(({ text }) => text)
    .join("");

test("the painter's colours are the pages'", () => {
  const [light, dark] = readFileSync(
    sourcePath("host/window/pages/styles/tokens.css"),
    "utf8",
  ).split("data-theme");
  for (const [{ isDark, ...colors }, css] of [
    [LIGHT, light],
    [DARK, dark + light],
  ]) {
    for (const [name, color] of Object.entries(colors)) {
      const token = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      expect(new RegExp(`--${token}: (.*);`).exec(css)[1], `${name}, dark: ${isDark}`).toBe(color);
    }
  }
});

describe("a line", () => {
  const visual = (spans) =>
    layOutLine(spans, measure).runs.map(({ text, level }) =>
      [text, level % 2 ? "←" : "→"].join(""),
    );

  test("has right-to-left stretches in the order in which they are read, across styles too", () => {
    expect(
      visual([
        { ...STYLE, text: "say " },
        { ...BOLD, text: "של" },
        { ...STYLE, text: "ום now" },
      ]),
    ).toEqual(["say →", "ום←", "של←", " now→"]);
    expect(visual([{ ...STYLE, text: "שלום 42 🙂 abc!" }])).toEqual([
      "!←",
      "abc→",
      " 🙂 ←",
      "42→",
      "שלום ←",
    ]);
  });

  test("keeps Arabic letters joined across a match, but not those that never join", () => {
    const shaped = (one, other) =>
      layOutLine(
        [
          { ...BOLD, text: one },
          { ...STYLE, text: other },
        ],
        measure,
      ).runs.map((run) => run.shaped);
    expect(shaped("م", "رحبا")).toEqual(["\u200dرحبا", "م\u200d"]);
    expect(shaped("مر", "حبا")).toEqual(["حبا", "مر"]);
  });

  test("has a right-to-left text's start at its right", () => {
    const line = layOutLine([{ ...STYLE, text: "שלום" }], measure);
    expect([caretAt(line, 0, measure), caretAt(line, 4, measure)]).toEqual([line.width, 0]);
  });

  test("that is cut fits, and is the text's own start", () => {
    fc.assert(
      fc.property(anyText, fc.integer({ min: 0, max: 300 }), (text, room) => {
        const line = fitLine([{ ...STYLE, text }], room, measure);
        const kept = inLogicalOrder(line);
        expect(line.width).toBeLessThanOrEqual(room);
        expect(kept.isWellFormed() && text.startsWith(kept.replace(/…$/, ""))).toBe(true);
        if (kept !== text && kept !== "") expect(kept).toMatch(/[^\u200d]…$/);
      }),
      SEEDED,
    );
  });
});

describe("wrapping", () => {
  const linesOf = (text, width, deepest = Infinity) =>
    wrap(plainParagraphs(text, STYLE), { width, deepest }, measure).lines;

  test("breaks between words, keeps indents and empty lines, and sets right-to-left text at the right", () => {
    const width = measure("one two", STYLE.font) + 2;
    const lines = linesOf("one two one\n\n  in\nשלום", width);
    expect(lines.map(({ line }) => inLogicalOrder(line))).toEqual([
      "one two",
      "one",
      "",
      "  in",
      "שלום",
    ]);
    expect(lines[4].x + lines[4].line.width).toBeCloseTo(width);
  });

  test("loses no letter, and no line is too long", () => {
    fc.assert(
      fc.property(anyText, fc.integer({ min: 30, max: 300 }), (text, width) => {
        const lines = linesOf(text, width).map(({ line }) => line);
        expect(lines.map(inLogicalOrder).join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
        // Letters that join or kern across words may differ by a little from their sum.
        for (const line of lines) expect(line.width).toBeLessThanOrEqual(width + 4);
      }),
      SEEDED,
    );
  });

  test("stops where nobody sees the rest", () => {
    expect(linesOf("x".repeat(100_000), 200, 100)).toHaveLength(6);
  });
});

describe("a rich preview", () => {
  const read = (html, theme = LIGHT) => richParagraphs(html, STYLE, theme);
  const lines = (html) =>
    read(html).map(({ marker, spans }) =>
      [marker?.text, spans.map(({ text }) => text).join("")].filter(Boolean).join(" "),
    );

  test("has blocks, lists, tables and images on lines of their own, and nothing that a page hides", () => {
    const html = `<style>p {}</style><h1>Title</h1>\n<p>one\n two<br>three &amp; <img src="x" alt="logo"></p><div><br></div>
      <ol start="3"><li><p>first</p><ul><li>inner</li></ul></li><li>second</li></ol>
      <table><tr><td>Pens</td><td>2</td></tr></table><pre>a\n  b</pre><script>alert(1)</script>`;
    expect(lines(html)).toEqual([
      "Title",
      "one two",
      "three & [logo]",
      "",
      "3. first",
      "• inner",
      "4. second",
      "Pens  |  2",
      "a",
      "  b",
    ]);
  });

  test("has each style, whether by tag or by CSS", () => {
    const html = `<b>b<i>i</i></b><span style="font-weight: 700; text-decoration: line-through">s</span><a href="x">a</a><code>c</code>`;
    expect(read(html)[0].spans).toMatchObject([
      { font: { weight: 700, isItalic: false } },
      { font: { weight: 700, isItalic: true } },
      { font: { weight: 700 }, isStruck: true },
      { color: LIGHT.accent, isUnderlined: true },
      { font: { isMono: true } },
    ]);
  });

  test("drops a colour that could not be read on the panel", () => {
    const colorOf = (color, theme) =>
      read(`<p style="color: ${color}">x</p>`, theme)[0].spans[0].color;
    expect([colorOf("#d9480f", LIGHT), colorOf("rgb(17, 17, 17)", LIGHT)]).toEqual([
      "#d9480f",
      "rgb(17, 17, 17)",
    ]);
    expect([colorOf("#fff", LIGHT), colorOf("rgb(17, 17, 17)", DARK)]).toEqual([
      STYLE.color,
      STYLE.color,
    ]);
  });

  test("of any tags, and of any number, has a size", () => {
    const [{ spans }] = read(`<constructor>a</constructor>${"<b>a</b>b".repeat(2000)}`);
    expect([spans[0].font.size, spans.length]).toEqual([13, 300]);
  });

  test("is what the popup draws, with a field marked", () => {
    const detail = { ...DETAIL, preview: "Hi ‹Name›", formatted: "<b>Hi</b> ‹Name›" };
    const texts = textsIn(layOutPopup(popupView({ detail }), setting()).shapes);
    expect(texts.find(({ text }) => text === "Hi").font.weight).toBe(700);
    expect(texts.find(({ text }) => text.trim() === "Name").color).toBe(LIGHT.accent);
  });
});

describe("the popup", () => {
  const widths = (more, room) => {
    const { regions } = layOutPopup(popupView(more), setting(room && { room }));
    return ["Categories", "Results", "Preview"].map(
      (name) => partOf(regions, name)?.bounds.width ?? 0,
    );
  };

  test("drops its preview before its list gets narrow, and then the sidebar's titles", () => {
    expect(widths({})).toEqual([0, 512, 270]);
    expect(widths({ style: { width: 500 } })).toEqual([0, 272, 228]);
    expect(widths({ style: { width: 400 } })).toEqual([0, 400, 0]);
    expect(widths({}, { width: 400, height: 800 })).toEqual([0, 400, 0]);
    expect(widths({ categories: CATEGORIES })).toEqual([140, 372, 270]);
    expect(widths({ categories: CATEGORIES, style: { width: 500 } })).toEqual([140, 360, 0]);
    expect(widths({ categories: CATEGORIES, style: { width: 400 } })).toEqual([44, 356, 0]);
    expect(widths({ style: { detailWidth: 0 } })).toEqual([0, 512, 0]);
  });

  test.each([
    [{ rowHeight: 44 }, 44],
    [{ rowPadding: 11 }, 40],
    [{ fontSize: 24 }, 41],
  ])("has rows of the height that %j asks for", (style, height) => {
    expect(partOf(layOutPopup(popupView({ style }), setting()).regions, "date").bounds.height).toBe(
      height,
    );
  });

  test("takes the font's colour only where it is solid", () => {
    const colorOf = (material, glassOpacity) => {
      const { shapes } = layOutPopup(
        popupView({ style: { material, fontColor: "red" } }),
        setting({ glassOpacity }),
      );
      return textsIn(shapes).find(({ text }) => text === "date").color;
    };
    expect([colorOf("solid", 0.9), colorOf("glass", undefined), colorOf("glass", 0.9)]).toEqual([
      "red",
      "red",
      LIGHT.text,
    ]);
  });

  test("marks matches, and shows the description when that is what matched", () => {
    const description = { text: "1 Harbour Road", matches: [[2, 9]] };
    const drawing = layOutPopup(
      popupView({ rows: [popupRow("addr", "Home", { description })] }),
      setting(),
    );
    expect(textsIn(drawing.shapes).find(({ text }) => text === "Harbour").color).toBe(LIGHT.accent);
    expect(drawing.spoken).toBe("addr, 1 Harbour Road, Snippet, 1 of 1");
  });

  test("measures no more of an endless text than could show", () => {
    const endless = `${"\u200b".repeat(50_000)}${"word\n".repeat(200_000)}`;
    const detail = {
      ...DETAIL,
      title: endless,
      source: endless,
      documentation: endless,
      warnings: [endless],
    };
    const view = popupView({
      rows: [popupRow("a", "", { badge: endless })],
      detail,
      errors: [endless],
    });
    let measured = 0;
    layOutPopup(
      view,
      setting({ measure: (text, font) => ((measured += text.length), measure(text, font)) }),
    );
    expect(measured).toBeLessThan(200_000);
  });

  test("shows the chosen category, however far down it is", () => {
    const { regions } = layOutPopup(
      popupView({ categories: CATEGORIES, category: "c11" }),
      setting(),
    );
    expect([partOf(regions, "Category 11")?.bounds.height, partOf(regions, "Category 0")]).toEqual([
      32,
      undefined,
    ]);
  });

  test("fits any screen, shows its selected row, and writes nothing outside itself", () => {
    const views = fc.record({
      texts: fc.array(anyText, { minLength: 8, maxLength: 8 }),
      selectedRow: fc.integer({ min: 0, max: 7 }),
      categories: fc.constantFrom([], CATEGORIES),
      errors: fc.array(anyText, { maxLength: 2 }),
      fontSize: fc.integer({ min: 10, max: 24 }),
      room: fc.record({
        width: fc.integer({ min: 320, max: 1400 }),
        height: fc.integer({ min: 400, max: 900 }),
      }),
      isPalette: fc.boolean(),
    });
    fc.assert(
      fc.property(views, ({ texts, fontSize, room, isPalette, ...more }) => {
        const rows = texts.map((text) => popupRow(text, text, { abbreviation: text, badge: text }));
        const [text] = texts;
        const detail = {
          ...DETAIL,
          title: text,
          source: text,
          preview: text,
          documentation: text,
          warnings: [text],
        };
        const project = { root: "/", name: text, needsTrust: true };
        const view = popupView({
          ...more,
          rows,
          detail,
          project,
          query: text,
          scope: text,
          style: { fontSize },
        });
        const drawing = isPalette
          ? layOutPalette({ ...view, field: fieldWith("x") }, setting({ room }))
          : layOutPopup(view, setting({ room }));

        expect(drawing.width <= room.width && drawing.height <= room.height).toBe(true);
        expect(
          allRegions(drawing.regions).filter(
            ({ role, isSelected }) => role === "option" && isSelected,
          ),
        ).toHaveLength(1);
        for (const shape of textsIn(drawing.shapes)) {
          expect(shape.at.x).toBeGreaterThanOrEqual(0);
          expect(shape.at.x + measure(shape.text, shape.font)).toBeLessThanOrEqual(drawing.width);
        }
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });
});

test("the palette's caret stays in view behind a long query, and a click puts it between letters", () => {
  const long = layOutPalette({ ...popupView(), field: fieldWith("word ".repeat(100)) }, setting());
  expect(long.width - long.caret.x).toBeGreaterThan(16);
  const before = layOutPalette({ ...popupView(), field: fieldWith("a👩‍💻b", 6) }, setting());
  const { gesture } = partOf(before.regions, "a👩‍💻b").onClick({ x: before.caret.x - 2 });
  expect(gesture).toEqual({ type: "caret", offset: 6 });
});

test("the bar wraps, and scrolls to the button that the keyboard is on", () => {
  const buttons = Array.from({ length: 24 }, (_, n) => ({
    id: `${n}`,
    title: `A rather long title of action ${n}.`,
  }));
  const drawing = layOutBar({ buttons, selected: 23 }, setting());
  expect([drawing.width <= 620, drawing.height, drawing.spoken]).toEqual([
    true,
    136,
    buttons[23].title,
  ]);
  expect(partOf(drawing.regions, buttons[23].title).bounds.height).toBe(31);
});

test("on a small screen, the newest notice is the one that shows", () => {
  const notices = ["Old", "New"].map((title, id) => ({
    id,
    severity: "info",
    title,
    message: "line\n".repeat(20),
  }));
  const titles = (height) =>
    written(layOutNotices(notices, setting({ room: { width: 400, height } }))).filter(
      (text) => text !== "line",
    );
  expect([titles(800), titles(200)]).toEqual([["Old", "New"], ["New"]]);
});
