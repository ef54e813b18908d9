// Runs inside Wine: a window with some of Windows's own controls, from the top down.
import { createWindow, ownModule } from "../../../../host/desktop/win32/native/own-window.ts";
import { setWindowPos, SWP, user32, WM } from "../../../../host/desktop/win32/native/user32.ts";

const APP_WINDOW = 0x4_0000;
const SHOWN_CHILD_WITH_BORDER = 0x5080_0000;
const REMOVE = 1;
export const EDIT = { line: 0x80, lines: 0x1044, password: 0x20, readOnly: 0x800 };

const createControl = user32(
  `intptr CreateWindowExW(uint extendedStyle, str16 windowClass, str16 title, uint style,
    int x, int y, int width, int height, intptr parent, intptr menu, intptr instance, intptr data)`,
);
const peekMessage = user32(
  "int PeekMessageW(void *message, intptr window, uint from, uint to, uint flags)",
);
const translateMessage = user32("int TranslateMessage(void *message)");
const dispatchMessage = user32("intptr DispatchMessageW(void *message)");

/** `controls` are pairs of a class and a style. `takes` may keep a message from its control. */
export function showFields(title, controls, takes = () => false) {
  const onMessage = (message) => (message === WM.close ? process.exit() : undefined);
  const window = createWindow(onMessage, { title, extendedStyle: APP_WINDOW });
  const handles = controls.map(([name, style], index) => {
    const bounds = [10, 10 + 50 * index, 380, 40];
    return createControl(
      0,
      name,
      "",
      SHOWN_CHILD_WITH_BORDER | style,
      ...bounds,
      window,
      0,
      ownModule(null),
      0,
    );
  });
  // Clear of Notepad, and of the notices in the corner below.
  setWindowPos(window, 0, 800, 10, 400, 10 + 50 * controls.length, SWP.show);

  const message = Buffer.alloc(48);
  setInterval(() => {
    while (peekMessage(message, 0, 0, 0, REMOVE)) {
      const [to, kind, key] = [0, 8, 16].map((place) => message.readUInt32LE(place));
      if (takes({ to, kind, key })) continue;
      translateMessage(message);
      dispatchMessage(message);
    }
  }, 1);
  return { window, handles };
}
