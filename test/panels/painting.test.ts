import lucide from "@iconify-json/lucide/icons.json";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadSkia } from "../../host/desktop/skia.ts";
import { HttpClient } from "../../host/net/client.ts";
import { IconStore } from "../../host/panels/icons/icon-store.ts";
import { Painter } from "../../host/panels/paint/painter.ts";
import { lacks } from "../support/needs.ts";
import { testServer } from "../support/resources.ts";
import { DETAIL, middleOf, paperStage, partOf, pixelsIn, popupRow, popupView } from "./support.ts";

const SIZE = { width: 24, height: 24 };
const RED_SQUARE = `<svg viewBox="0 0 2 2"><rect width="2" height="2" fill="#f00"/></svg>`;
const isRed = ([red, green, blue]) => red > 200 && green < 90 && blue < 90;
const isInk = ([red, green, blue]) => red < 60 && green < 60 && blue < 60;

/** The pixels of a bar's one button. */
async function button(icon, paper) {
  const { parts, ...picture } = await paper.show("bar", {
    buttons: [{ id: "a", title: "Far Away", icon }],
  });
  return pixelsIn(picture, partOf(parts, "Far Away").bounds);
}

describe("icons", () => {
  test("every Lucide icon is drawn as an SVG renderer draws it", async () => {
    const skia = await loadSkia();
    const painter = new Painter(skia, new IconStore("/nonexistent", ""));
    const unlike = [];
    for (const [name, { body, width, height }] of Object.entries(lucide.icons)) {
      if (width || height) continue;
      const icon = {
        type: "icon",
        bounds: { x: 0, y: 0, ...SIZE },
        specifier: `lucide:${name}`,
        color: "#000",
      };
      const ours = painter.paint([icon], SIZE, 1);
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24">${body}</svg>`;
      const canvas = skia.createCanvas(24, 24);
      canvas.getContext("2d").drawImage(await skia.loadImage(Buffer.from(svg)), 0, 0);
      if (canvas.data().some((value, at) => Math.abs(value - ours[at]) > 140)) unlike.push(name);
    }
    expect(unlike).toEqual([]);
  });

  test("an image takes the text's colour unless it keeps its own, and a wide one can widen its button", async () => {
    const paper = await paperStage();
    await expect
      .poll(async () => (await button(`svg:${RED_SQUARE}`, paper)).filter(isInk).length)
      .toBe(18 * 18);
    await expect
      .poll(
        async () => (await button(`preserve-color svg:${RED_SQUARE}`, paper)).filter(isRed).length,
      )
      .toBe(18 * 18);
    const wide = `svg:<svg viewBox="0 0 4 2"><rect width="4" height="2"/></svg>`;
    await expect
      .poll(async () => (await button(`preserve-aspect ${wide}`, paper)).filter(isInk).length)
      .toBe(36 * 18);
  });

  test("each modifier changes the picture", async () => {
    const paper = await paperStage();
    const modifiers =
      "square,circle,search,circle filled,strike,monospaced,flip-x,flip-y,rotate=30,scale=60,move-x=20,move-y=20";
    const pictures = new Set([String(await button("R", paper))]);
    for (const each of modifiers.split(",")) pictures.add(String(await button(`${each} R`, paper)));
    expect(pictures.size).toBe(13);
  });

  test("one of another set is fetched, and a symbol becomes its like", async () => {
    const icons = { icons: { dot: { body: '<rect width="16" height="16" fill="#f00"/>' } } };
    const server = await testServer((_request, response) => response.end(JSON.stringify(icons)));
    const cache = mkdtempSync(join(tmpdir(), "tabext-icons-"));
    onTestFinished(() => rmSync(cache, { recursive: true }));
    const paper = await paperStage({ icons: new IconStore(cache, server.url, new HttpClient()) });
    await expect.poll(async () => (await button("iconify:far:dot", paper)).some(isRed)).toBe(true);
    expect(await button("symbol:trash.fill", paper)).toEqual(await button("lucide:trash", paper));
  });

  test("one that is broken, vast or endless becomes the title's initials, and the next is drawn", async () => {
    const paper = await paperStage();
    const initials = await button("FA", paper);
    const vast = (await loadSkia()).createCanvas(1, 1).toBuffer("image/png");
    vast.writeUInt32BE(60_000, 16);
    vast.writeUInt32BE(60_000, 20);
    const levels = Array.from(
      { length: 12 },
      (_, n) => `<g id="a${n + 1}">${`<use href="#a${n}"/>`.repeat(10)}</g>`,
    );
    const endless = `svg:<svg viewBox="0 0 2 2"><defs><rect id="a0" width="2" height="2"/>${levels.join("")}</defs><use href="#a12"/></svg>`;
    for (const icon of [
      "data:image/png;base64,AAAA",
      `data:image/png;base64,${vast.toString("base64")}`,
      "lucide:no-such",
    ]) {
      await expect.poll(() => button(icon, paper)).toEqual(initials);
    }
    await button(endless, paper);
    await expect
      .poll(async () => (await button(`preserve-color svg:${RED_SQUARE}`, paper)).some(isRed))
      .toBe(true);
  });

  test("an SVG reads no file and no address", async () => {
    const folder = mkdtempSync(join(tmpdir(), "tabext-icons-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const red = (await loadSkia()).createCanvas(8, 8).getContext("2d");
    red.fillStyle = "#f00";
    red.fillRect(0, 0, 8, 8);
    const path = join(folder, "red.png");
    writeFileSync(path, red.canvas.toBuffer("image/png"));
    const asked = [];
    const server = await testServer(({ url }, response) => (asked.push(url), response.end()));
    const images = [path, `file://${path}`, server.url].map(
      (href) => `<image href="${href}" width="9" height="18"/>`,
    );
    const icon = `preserve-color svg:<svg viewBox="0 0 18 18">${images.join("")}<rect x="9" width="9" height="18"/></svg>`;
    const paper = await paperStage();
    await expect
      .poll(async () => (await button(icon, paper)).filter(isInk).length)
      .toBeGreaterThan(100);
    expect([(await button(icon, paper)).some(isRed), asked]).toEqual([false, []]);
  });
});

describe.skipIf(lacks("fonts-noto-color-emoji", "fonts-wqy-microhei", "fonts-dejavu-core"))(
  "text",
  () => {
    async function row(key, paper) {
      const { parts, ...picture } = await paper.show(
        "popup",
        popupView({ rows: [popupRow(key, "", { badge: "" })] }),
      );
      return pixelsIn(picture, { ...partOf(parts, key).bounds, x: 40, width: 60 });
    }

    test("an emoji has its colours", async () => {
      expect((await row("🍎", await paperStage())).some(isRed)).toBe(true);
    });

    test("Chinese, Hebrew and Arabic have letters of their own, not boxes", async () => {
      const paper = await paperStage();
      const pictures = new Set();
      for (const key of ["日", "本", "ש", "ל", "م", "ب", "\u{10fff0}"])
        pictures.add(String(await row(key, paper)));
      expect(pictures.size).toBe(7);
    });

    test("control characters and half a pair are drawn without harm", async () => {
      expect((await row("a\0\ud800\x1b", await paperStage())).some(isInk)).toBe(true);
    });
  },
);

describe("the stage", () => {
  test.each([1, 1.25, 1.5, 2])(
    "at a scale of %s, lines are sharp and clicks land",
    async (scale) => {
      const paper = await paperStage({
        scale,
        screens: [{ x: 0, y: 0, width: 2000, height: 1200 }],
      });
      const picture = await paper.show("popup", popupView({ style: { badgePalette: "minimal" } }));
      expect([picture.width, picture.bounds.width]).toEqual([
        Math.round(782 * scale),
        Math.round(782 * scale),
      ]);
      const column = pixelsIn(picture, {
        x: Math.round(500 * scale),
        y: 0,
        width: 1,
        height: Math.round(48 * scale),
      });
      expect(new Set(column.map(String))).toEqual(
        new Set(["201,201,209,255", "255,255,255,255", "227,227,232,255"]),
      );
      await paper.point("popup", "sig", { type: "click", secondary: false });
      expect(paper.gestures).toEqual([{ type: "accept", row: 1 }]);
    },
  );

  test("each badge keeps a colour of its own, in the palette that is set", async () => {
    const paper = await paperStage();
    async function tints(badgePalette) {
      const rows = ["Snippet", "File", "Snippet"].map((badge, n) =>
        popupRow(`key${n}`, "", { badge }),
      );
      const picture = await paper.show(
        "popup",
        popupView({ rows, selectedRow: -1, style: { badgePalette } }),
      );
      const onTile = ({ x, y }) => pixelsIn(picture, { x: x + 8, y: y + 16, width: 1, height: 1 });
      return rows.map(({ key }) => String(onTile(partOf(picture.parts, key.text).bounds)));
    }
    const [minimal, pastel, saturated] = [
      await tints("minimal"),
      await tints("pastel"),
      await tints("saturated"),
    ];
    expect([minimal, pastel, saturated].map((colors) => new Set(colors).size)).toEqual([1, 2, 2]);
    expect([pastel[2], saturated[0] === pastel[0]]).toEqual([pastel[0], false]);
  });

  test("the wheel scrolls a preview to its end and no further, and elsewhere adds up to whole rows", async () => {
    const paper = await paperStage();
    const detail = { ...DETAIL, preview: "line\n".repeat(60), documentation: "The end" };
    await paper.show("popup", popupView({ detail }));
    expect(partOf(paper.shown.popup.parts, "The end")).toBeUndefined();
    for (let notch = 0; notch < 40; notch++)
      await paper.point("popup", "Preview", { type: "wheel", distance: 64 });
    expect(partOf(paper.shown.popup.parts, "The end").bounds.height).toBe(19);
    for (const distance of [20, 20, -72])
      await paper.point("popup", "sig", { type: "wheel", distance });
    expect(paper.gestures).toEqual([
      { type: "scroll", rows: 1 },
      { type: "scroll", rows: -2 },
    ]);
  });

  test("a tooltip names the icon under the pointer or the keyboard, clear of the bar, and goes with it", async () => {
    const paper = await paperStage();
    const buttons = [
      { id: "a", title: "Cut", icon: "lucide:scissors" },
      { id: "b", title: "Copy", icon: "lucide:copy", disabled: true },
    ];
    const { bounds } = await paper.show("bar", { buttons, selected: 0 });
    expect(paper.shown.tooltip.parts[0].name).toBe("Cut");
    await paper.show("bar", { buttons });
    expect(paper.shown.tooltip).toBeUndefined();
    await paper.point("bar", "Copy", { type: "hover" });
    await expect.poll(() => paper.shown.tooltip?.parts[0].name).toBe("Copy");
    expect(paper.shown.tooltip.bounds.y + paper.shown.tooltip.height).toBeLessThan(bounds.y);
    await paper.point("bar", "Copy", { type: "click", secondary: false });
    await paper.stage.hide("bar");
    expect([paper.shown, paper.gestures]).toEqual([{}, []]);
  });

  test("a press that slides to another button presses neither", async () => {
    const paper = await paperStage();
    const { parts } = await paper.show("bar", {
      buttons: ["Cut", "Copy"].map((id) => ({ id, title: id })),
    });
    const from = middleOf(partOf(parts, "Cut").bounds);
    for (const name of ["Copy", "Cut"])
      await paper.point("bar", name, { type: "click", from, secondary: false });
    expect(paper.gestures).toEqual([{ id: "Cut", secondary: false }]);
  });

  test("a panel that cannot be laid out goes, says so, and leaves the host running", async () => {
    const paper = await paperStage();
    const complaint = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => complaint.mockRestore());
    await paper.show("popup", popupView());
    expect(await paper.show("popup", { ...popupView(), rows: null })).toBeUndefined();
    expect(complaint).toHaveBeenCalledOnce();
    expect(await paper.show("popup", popupView())).toBeDefined();
  });

  test("a notice that would cover a dialog waits for it", async () => {
    const paper = await paperStage();
    const { bounds } = await paper.show("notices", [
      { id: 1, severity: "info", title: "AI", message: "Done" },
    ]);
    paper.stage.keepClear(bounds);
    await expect.poll(() => paper.shown.notices).toBeUndefined();
    paper.stage.keepClear(undefined);
    await expect.poll(() => paper.shown.notices?.spoken).toBe("AI: Done");
  });

  test("a spinner turns", async () => {
    const paper = await paperStage();
    const first = Buffer.from((await paper.show("progress", ["Asking"])).pixels);
    await expect.poll(() => first.equals(paper.shown.progress.pixels)).toBe(false);
    await paper.stage.hide("progress");
  });

  test("a slow surface gets only the newest of the pictures that came meanwhile", async () => {
    const paper = await paperStage();
    const [spoken, releases] = [[], []];
    paper.surfaces.show = (_kind, picture) => (
      spoken.push(picture.spoken),
      new Promise((release) => releases.push(release))
    );
    for (const key of ["a", "b", "c"])
      await paper.show("popup", popupView({ rows: [popupRow(key, "", { badge: "" })] }));
    releases[0]();
    await expect.poll(() => spoken).toEqual(["a, 1 of 1", "c, 1 of 1"]);
  });
});
