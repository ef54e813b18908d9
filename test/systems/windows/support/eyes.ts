// Runs inside Wine, and tells a test what other programs' windows hold.
import {
  emptyClipboard,
  formatsOnOffer,
  readFormat,
  withClipboard,
  writeFormat,
} from "../../../../host/desktop/win32/native/clipboard.ts";
import {
  classOf,
  findWindow,
  keyboardFacts,
  titleOf,
} from "../../../../host/desktop/win32/native/front-window.ts";
import { textFrom } from "../../../../host/desktop/win32/native/memory.ts";
import { send } from "../../../../host/desktop/win32/native/send.ts";
import {
  getForegroundWindow,
  postMessage,
  user32,
} from "../../../../host/desktop/win32/native/user32.ts";
import { serveCalls } from "./calls.ts";

const MESSAGE = { setText: 0xc, getText: 0xd, getLength: 0xe, placeOfCharacter: 0xd6 };
const getWindowRect = user32("int GetWindowRect(intptr window, void *bounds)");
const isVisible = user32("int IsWindowVisible(intptr window)");
const getKeyState = user32("int16 GetAsyncKeyState(int key)");

function childrenOf(parent) {
  const children = [];
  for (let child = 0; (child = findWindow(parent, child, null, null));) children.push(child);
  return children;
}

/** A busy app does not answer at once. */
function textOf(control) {
  const length = send(control, MESSAGE.getLength);
  if (typeof length !== "number") return "(no answer)";
  return textFrom(length + 1, (text, room) => send(control, MESSAGE.getText, room, text));
}

function describe(window) {
  const bounds = new Int32Array(4);
  getWindowRect(window, bounds);
  const [x, y, right, bottom] = bounds;
  return {
    window,
    title: titleOf(window),
    className: classOf(window),
    x,
    y,
    width: right - x,
    height: bottom - y,
  };
}

const { port } = await serveCalls({
  /** Those on show: at the top, or inside a parent. */
  windows: (parent = 0) =>
    childrenOf(parent)
      .filter((window) => isVisible(window))
      .map(describe),
  foreground: () => getForegroundWindow(),
  focus: () => keyboardFacts().focus,
  text: textOf,
  leftOfCharacter: (control, index) => send(control, MESSAGE.placeOfCharacter, index) & 0xffff,
  length: (control) => send(control, MESSAGE.getLength),
  setText: (control, text) =>
    send(control, MESSAGE.setText, 0, Buffer.from(`${text}\0`, "utf16le")),
  post: (window, message, wParam = 0, lParam = 0) => postMessage(window, message, wParam, lParam),
  findWindow: (title) => findWindow(0, 0, null, title),
  keysDown: () =>
    Array.from({ length: 254 }, (_, index) => index + 1).filter((key) => getKeyState(key) < 0),
  /** Each format's bytes, in base64. */
  clipboard: () =>
    withClipboard(0, () =>
      Object.fromEntries(
        formatsOnOffer().map((name) => [name, readFormat(name)?.toString("base64")]),
      ),
    ),
  setClipboard: (formats) =>
    withClipboard(0, () => {
      emptyClipboard();
      for (const [name, bytes] of Object.entries(formats))
        writeFormat(name, Buffer.from(bytes, "base64"));
    }),
});
console.log(port);
