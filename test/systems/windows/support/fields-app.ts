// Runs inside Wine: a window with one of each of Windows's own fields, from the top down.
import {
  createWindow,
  ownModule,
  runMessageLoop,
} from "../../../../host/desktop/win32/native/own-window.ts";
import { setWindowPos, SWP, user32, WM } from "../../../../host/desktop/win32/native/user32.ts";

const APP_WINDOW = 0x4_0000;
const SHOWN_CHILD_WITH_BORDER = 0x5080_0000;
const CONTROLS = [
  ["Edit", 0x80],
  ["Edit", 0x20],
  ["Edit", 0x800],
  ["ListBox", 0],
];
const createControl = user32(
  `intptr CreateWindowExW(uint extendedStyle, str16 windowClass, str16 title, uint style,
    int x, int y, int width, int height, intptr parent, intptr menu, intptr instance, intptr data)`,
);

const onMessage = (message) => (message === WM.close ? process.exit() : undefined);
const window = createWindow(onMessage, { title: process.argv[2], extendedStyle: APP_WINDOW });
CONTROLS.forEach(([name, style], index) => {
  const bounds = [10, 10 + 40 * index, 380, 30];
  createControl(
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
setWindowPos(window, 0, 800, 500, 400, 180, SWP.show);
runMessageLoop();
