import { readFileSync } from "node:fs";
import { join } from "node:path";
import { requireSkia } from "../../host/desktop/skia.ts";
import { until } from "./x11/waiting.ts";

/** Fewer changed pixels in a line are only typed text, a caret or the pointer. */
const LEAST_RUN = 24;
/** GNOME's clock is in its top bar. */
const TOP_BAR = 70;

async function pixelsOf(session) {
  const file = join(session.folder, "screen.png");
  await session.screenshot(file);
  const { createCanvas, loadImage } = requireSkia();
  const image = await loadImage(readFileSync(file));
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data, width, height } = context.getImageData(0, 0, image.width, image.height);
  return { colours: new Uint32Array(data.buffer), width, height };
}

const isDark = (colour) => (colour & 0x80_8080) === 0;

function changedArea(before, after) {
  const { width, height } = after;
  const area = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
  for (let y = TOP_BAR; y < height; y++) {
    for (let x = 0, run = 0; x < width; x++) {
      // A panel is dark here, and no app is.
      const at = y * width + x;
      const isPanel = isDark(after.colours[at]) && !isDark(before.colours[at]);
      run = isPanel ? run + 1 : 0;
      if (run < LEAST_RUN) continue;
      area.left = Math.min(area.left, x - run + 1);
      area.top = Math.min(area.top, y);
      area.right = Math.max(area.right, x + 1);
      area.bottom = y + 1;
    }
  }
  return area.right > 0 ? area : undefined;
}

/** Remembers the screen, and then finds a panel that has come since, in pixels. Needs `appearance: "dark"`. */
export async function watchScreen(session) {
  const before = await pixelsOf(session);
  const look = async () => changedArea(before, await pixelsOf(session));
  return {
    look,
    /** Once it has come to rest. */
    async panel() {
      let last;
      const isAtRest = async () => {
        const [earlier, now] = [last, (last = await look())];
        return now && JSON.stringify(now) === JSON.stringify(earlier);
      };
      await until(isAtRest, "a panel", 20_000);
      return last;
    },
    gone: () => until(async () => !(await look()), "the panel to go", 20_000),
  };
}

/** The number of light pixels in a part of the screen. */
export async function inkIn(session, { x, y, width, height }) {
  const screen = await pixelsOf(session);
  let count = 0;
  for (let row = y; row < y + height; row++) {
    const start = row * screen.width + x;
    const colours = screen.colours.subarray(start, start + width);
    count += colours.filter((colour) => (colour & 0xff) > 0x80).length;
  }
  return count;
}
