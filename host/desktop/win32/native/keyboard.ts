import { dll, type Handle } from "../../../os/win32/dll.ts";
import type { Layout } from "../thread/keymap.ts";
import type { KeyDevice } from "../thread/key-output.ts";
import { VK } from "../thread/virtual-keys.ts";
import type { KeyEvent } from "./hooks.ts";
import { structure } from "./memory.ts";
import { getWindowThreadProcessId, user32 } from "./user32.ts";

const KEYBOARD = 1;
const FLAG = { extended: 0x1, up: 0x2, unicode: 0x4 };
const [DOWN, TOGGLED] = [0x80, 0x1];
const VK_TO_SCAN = 0;
/** Without it, `ToUnicodeEx` would use up a dead key that the app is still waiting on. */
const KEEP_STATE = 0x4;
const LONGEST_KEY_TEXT = 8;

/** Its union is as large as a mouse's input, and starts at byte 8. */
const INPUT = structure({
  type: "uint64",
  code: "uint16",
  scan: "uint16",
  flags: "uint",
  time: "uint",
  mark: "uintptr",
  rest: "uint64",
});

const sendInput = user32("uint SendInput(uint count, void *inputs, int size)");
const getAsyncKeyState = user32("int16 GetAsyncKeyState(int key)");
const getKeyState = user32("int16 GetKeyState(int key)");
const getKeyboardLayout = user32<Handle>("intptr GetKeyboardLayout(uint thread)");
const mapVirtualKey = user32("uint MapVirtualKeyExW(uint code, uint how, intptr layout)");
const toUnicode = user32(
  "int ToUnicodeEx(uint key, uint scan, void *state, void *text, int room, uint flags, intptr layout)",
);
export const inputMethodWindowOf = dll("imm32")<Handle>(
  "intptr ImmGetDefaultIMEWnd(intptr window)",
);

function inputOf({ code, scan, isExtended, isDown, mark }: KeyEvent): Buffer {
  const isUnicode = code === VK.packet;
  const kind = isUnicode ? FLAG.unicode : Number(isExtended) * FLAG.extended;
  const flags = kind | (isDown ? 0 : FLAG.up);
  return INPUT.write({ type: KEYBOARD, code: isUnicode ? 0 : code, scan, flags, mark });
}

export const keyDevice: KeyDevice = {
  send: (events) =>
    sendInput(events.length, Buffer.concat(events.map(inputOf)), INPUT.size) === events.length,
  isDown: (code) => getAsyncKeyState(code) < 0,
  isCapsLockOn: () => (getKeyState(VK.capsLock) & TOGGLED) !== 0,
};

/** Each app has a layout of its own. A console names another thread as its own, but its input method does not. */
export function layoutOf(window: Handle): Layout {
  const thread = getWindowThreadProcessId(inputMethodWindowOf(window) || window, [0]);
  const id = getKeyboardLayout(thread) || getKeyboardLayout(0);
  const scanOf = (code: number): number => mapVirtualKey(code, VK_TO_SCAN, id);
  return {
    id,
    scanOf,
    translate(code, { shift, altGraph, capsLock }) {
      const state = Buffer.alloc(256);
      if (shift) state[VK.shift] = state[VK.leftShift] = DOWN;
      if (altGraph) state[VK.control] = state[VK.leftControl] = DOWN;
      if (altGraph) state[VK.alt] = state[VK.rightAlt] = DOWN;
      if (capsLock) state[VK.capsLock] = TOGGLED;
      const text = Buffer.alloc(2 * LONGEST_KEY_TEXT);
      const length = toUnicode(code, scanOf(code), state, text, LONGEST_KEY_TEXT, KEEP_STATE, id);
      return length < 0 ? "dead" : { text: text.toString("utf16le", 0, 2 * length) };
    },
  };
}
