import { randomInt } from "node:crypto";
import { firstLine } from "./waiting.ts";

/**
 * Left to choose, Xvfb takes the lowest free display and does not lock it. A KWin that starts
 * meanwhile then deletes its socket. Compositors look no further than display 100.
 */
const DISPLAYS = { lowest: 200, highest: 9000 };
const MOST_TRIES = 5;

/** Starts an X server that no other test can disturb, and gives its display. */
export async function startXvfb({ launch }, size, flags = []) {
  const args = ["-displayfd", "1", "-screen", "0", `${size}x24`, "-nolisten", "tcp", "-noreset"];
  for (let tries = 1; ; tries++) {
    const display = `:${randomInt(DISPLAYS.lowest, DISPLAYS.highest)}`;
    try {
      await firstLine(launch("Xvfb", [display, ...args, ...flags]));
      return display;
    } catch (error) {
      // It ends at once if the display is taken.
      if (tries === MOST_TRIES) throw error;
    }
  }
}
