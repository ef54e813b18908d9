import { setTimeout as sleep } from "node:timers/promises";

/** The rows of a US keyboard, by the kernel's code of their first key: plain, and with Shift. */
const ROWS = [
  [2, "1234567890-=\b\t", "!@#$%^&*()_+"],
  [16, "qwertyuiop[]\n", "QWERTYUIOP{}"],
  [30, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [43, "\\zxcvbnm,./", "|ZXCVBNM<>?"],
  [57, " ", ""],
];

export const CODES = {
  ctrl: 29,
  shift: 42,
  alt: 56,
  altgr: 100,
  super: 125,
  CapsLock: 58,
  Escape: 1,
  Backspace: 14,
  Tab: 15,
  Enter: 28,
  space: 57,
  Home: 102,
  Up: 103,
  Left: 105,
  Right: 106,
  End: 107,
  Down: 108,
};

function codesOf(key) {
  if (key in CODES) return [CODES[key]];
  for (const [first, plain, shifted] of ROWS) {
    if (plain.includes(key)) return [first + plain.indexOf(key)];
    if (shifted.includes(key)) return [CODES.shift, first + shifted.indexOf(key)];
  }
  throw new Error(`A US keyboard has no ${key}.`);
}

/** A user's hands, on a device with `key(code, isDown)`, `move(x, y)` and `button(isDown)`. */
export function handsOn(device) {
  async function chord(codes, heldFor = 0) {
    for (const code of codes) await device.key(code, true);
    if (heldFor > 0) await sleep(heldFor);
    for (const code of codes.toReversed()) await device.key(code, false);
  }
  async function click(x, y, times = 1) {
    await device.move(x, y);
    await sleep(30);
    for (let count = 0; count < times; count++) {
      await device.button(true);
      await sleep(20);
      await device.button(false);
      await sleep(20);
    }
  }
  return {
    click,
    /** Keys are named by their place on a US keyboard, whatever the layout. */
    async type(text, interval = 15) {
      for (const character of text)
        await chord(codesOf(character), interval / 2).then(() => interval && sleep(interval / 2));
    },
    /** `press("ctrl+a", "Backspace")` */
    async press(...combos) {
      for (const combo of combos) await chord(combo.split("+").flatMap(codesOf), 10);
    },
    hold: (key, milliseconds) => chord(codesOf(key), milliseconds),
    move: device.move,
    async drag(from, to, { pause = 0 } = {}) {
      await device.move(from.x, from.y);
      await sleep(30);
      await device.button(true);
      for (const part of [0.5, 1]) {
        await sleep(30);
        await device.move(from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part);
      }
      await sleep(30 + pause);
      await device.button(false);
    },
  };
}
