// Runs inside Wine, where there is no browser: the self-test's page, made of Windows's own controls.
import { LIBRARY_TITLE } from "../../../../host/desktop/own-windows.ts";
import { readFormat, withClipboard } from "../../../../host/desktop/win32/native/clipboard.ts";
import { keyboardFacts } from "../../../../host/desktop/win32/native/front-window.ts";
import { textFrom } from "../../../../host/desktop/win32/native/memory.ts";
import { send } from "../../../../host/desktop/win32/native/send.ts";
import { setForegroundWindow, user32 } from "../../../../host/desktop/win32/native/user32.ts";
import { EDIT, showFields } from "./fields-window.ts";

const MESSAGE = { setText: 0xc, getText: 0xd, select: 0xb1, character: 0x102 };
const CONTROL = { a: 1, v: 22 };
const NAMES = ["plain", "rich", "password"];
const setFocus = user32("intptr SetFocus(intptr window)");
let pastedHtml = "";

function takes({ to, kind, key }) {
  if (kind !== MESSAGE.character) return false;
  if (key === CONTROL.v)
    pastedHtml = withClipboard(0, () => readFormat("HTML Format"))?.toString() ?? "";
  if (key === CONTROL.a) send(to, MESSAGE.select, 0, -1);
  return key === CONTROL.a;
}

const styles = [EDIT.lines, EDIT.lines, EDIT.password];
const { window, handles } = showFields(
  `${LIBRARY_TITLE} - A browser`,
  styles.map((style) => ["Edit", style]),
  takes,
);

const socket = new WebSocket(process.argv[2].replace("http", "ws"));
socket.addEventListener("close", () => process.exit());
socket.addEventListener("message", ({ data }) => {
  if (data) {
    const field = handles[NAMES.indexOf(data)];
    send(field, MESSAGE.setText, 0, Buffer.alloc(2));
    setForegroundWindow(window);
    setFocus(field);
  }
  const { focus } = keyboardFacts();
  const text = textFrom(1000, (buffer, room) =>
    send(focus, MESSAGE.getText, room, buffer),
  ).replaceAll("\r", "");
  const hasBold = pastedHtml.includes("<!--StartFragment--><b>");
  socket.send(JSON.stringify({ text, hasBold, focused: NAMES[handles.indexOf(focus)] ?? "" }));
});
