import fc from "fast-check";
import { expect, test } from "vitest";
import { screenAt } from "../../host/desktop/screens.ts";
import { place } from "../../host/panels/placement.ts";

const SCREEN = { x: 0, y: 0, width: 1000, height: 800 };
const SIZE = { width: 400, height: 300 };
const caret = (x, y) => ({ x, y, width: 1, height: 20 });

const CORNERS = {
  "top-left": [16, 16],
  "top-right": [584, 16],
  "bottom-left": [16, 484],
  "bottom-right": [584, 484],
  center: [300, 250],
  "bottom-center": [300, 484],
};

test.each(Object.entries(CORNERS))("the position %s ignores the caret", (position, [x, y]) => {
  expect(place(SIZE, { position, anchor: caret(5, 5) }, SCREEN)).toEqual({ x, y, ...SIZE });
});

test("the popup goes under the caret, and over it at the foot of the screen", () => {
  expect(place(SIZE, { position: "auto", anchor: caret(100, 100) }, SCREEN).y).toBe(126);
  expect(place(SIZE, { position: "auto", anchor: caret(100, 700) }, SCREEN).y).toBe(394);
});

test("the bar is centred over the selection, and under it at the top of the screen", () => {
  const bar = (anchor) => place({ width: 101, height: 40 }, { position: "above", anchor }, SCREEN);
  expect(bar(caret(500, 400))).toMatchObject({ x: 450, y: 354 });
  expect(bar(caret(500, 10)).y).toBe(36);
});

test("a panel goes to the screen that the caret is on, or nearest to", () => {
  const second = { ...SCREEN, x: 1000 };
  const screens = { screens: [SCREEN, second], scale: 1, scales: [1, 1.5] };
  expect(screenAt(screens, caret(1000, 10))).toEqual({ screen: second, scale: 1.5 });
  expect(screenAt(screens, caret(5000, -50)).screen).toBe(second);
  expect(screenAt(screens)).toEqual({ screen: SCREEN, scale: 1 });
});

test("any panel at any anchor is whole on the screen", () => {
  const coordinate = fc.integer({ min: -3000, max: 3000 });
  const length = fc.integer({ min: 1, max: 2000 });
  const box = fc.record({ x: coordinate, y: coordinate, width: length, height: length });
  const positions = fc.constantFrom("auto", "above", ...Object.keys(CORNERS));
  const isWhole = fc.property(box, box, box, positions, (size, anchor, screen, position) => {
    const { x, y, width, height } = place(size, { position, anchor }, screen);
    const fitsAcross = x >= screen.x && x + width <= screen.x + screen.width;
    return fitsAcross && y >= screen.y && y + height <= screen.y + screen.height;
  });
  fc.assert(isWhole, { seed: 1 });
});
