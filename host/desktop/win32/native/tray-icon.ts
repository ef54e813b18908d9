import { dll, type Handle } from "../../../os/win32/dll.ts";
import type { TrayAction } from "../../ui.ts";
import type { TrayLook } from "../protocol.ts";
import { POINT, structure } from "./memory.ts";
import { createWindow, TOOL_WINDOW } from "./own-window.ts";
import {
  getCursorPos,
  getSystemMetrics,
  postMessage,
  setForegroundWindow,
  registerMessage,
  user32,
  WM,
} from "./user32.ts";

const CHANGE = { add: 0, modify: 1, remove: 2 };
/** The message, the icon and the tooltip are given. */
const GIVEN = 0x1 | 0x2 | 0x4;
const CLICKED = WM.app + 2;
const BUTTON_UP = { main: 0x202, secondary: 0x205 };
const SMALL_ICON_WIDTH = 49;
const ICON_VERSION = 0x3_0000;
const SEPARATOR = 0x800;
/** It takes either button, and gives the choice in place of a message. */
const MENU_FLAGS = 0x2 | 0x80 | 0x100;

/** The start of `NOTIFYICONDATAW`. The tooltip follows, and then what we leave empty. */
const HEAD = structure({
  size: "uint",
  window: "intptr",
  id: "uint",
  given: "uint",
  message: "uint",
  icon: "intptr",
});
const WHOLE_SIZE = 976;
const LONGEST_TOOLTIP = 127;

const notifyIcon = dll("shell32")("int Shell_NotifyIconW(uint change, void *data)");
const createIcon = user32<Handle>(
  "intptr CreateIconFromResourceEx(void *png, uint length, int isIcon, uint version, int width, int height, uint flags)",
);
const destroyIcon = user32("int DestroyIcon(intptr icon)");
const createMenu = user32<Handle>("intptr CreatePopupMenu()");
const appendMenu = user32("int AppendMenuW(intptr menu, uint flags, uintptr id, str16 label)");
const destroyMenu = user32("int DestroyMenu(intptr menu)");
const trackMenu = user32(
  "int TrackPopupMenu(intptr menu, uint flags, int x, int y, int reserved, intptr owner, void *unused)",
);

/** The icon in the taskbar's notification area. */
export class TrayIcon {
  readonly #window: Handle;
  readonly #choose: (action: TrayAction) => void;
  #look: TrayLook | undefined;
  #icon: Handle = 0;

  constructor(choose: (action: TrayAction) => void) {
    this.#choose = choose;
    // At login the taskbar may come after us, and it forgets all icons when it starts again.
    const taskbarCreated = registerMessage("TaskbarCreated");
    const onMessage = (message: number, _id: number, button: number): undefined => {
      if (message === taskbarCreated && this.#look) this.show(this.#look);
      if (message === CLICKED && button === BUTTON_UP.main) choose("open");
      if (message === CLICKED && button === BUTTON_UP.secondary) this.#openMenu();
    };
    this.#window = createWindow(onMessage, { title: "Tabext tray", extendedStyle: TOOL_WINDOW });
  }

  show(look: TrayLook): void {
    const [earlier, size] = [this.#icon, getSystemMetrics(SMALL_ICON_WIDTH)];
    this.#look = look;
    this.#icon = createIcon(look.icon, look.icon.length, 1, ICON_VERSION, size, size, 0);
    if (!this.#tell(CHANGE.modify)) this.#tell(CHANGE.add);
    if (earlier) destroyIcon(earlier);
  }

  remove(): void {
    if (this.#look) this.#tell(CHANGE.remove);
  }

  #tell(change: number): boolean {
    const members = {
      size: WHOLE_SIZE,
      window: this.#window,
      id: 1,
      given: GIVEN,
      message: CLICKED,
      icon: this.#icon,
    };
    const tooltip = Buffer.from(this.#look?.tooltip.slice(0, LONGEST_TOOLTIP) ?? "", "utf16le");
    return notifyIcon(change, Buffer.concat([HEAD.write(members), tooltip], WHOLE_SIZE)) !== 0;
  }

  #openMenu(): void {
    const entries = this.#look?.menu ?? [];
    const [menu, pointer] = [createMenu(), POINT.write({})];
    entries.forEach((entry, index) =>
      entry === "separator"
        ? appendMenu(menu, SEPARATOR, 0, null)
        : appendMenu(menu, 0, index + 1, entry.label),
    );
    getCursorPos(pointer);
    const { x, y } = POINT.read(pointer);
    // Without these two calls around it, the menu would not close on a click elsewhere.
    setForegroundWindow(this.#window);
    const chosen = entries[trackMenu(menu, MENU_FLAGS, x, y, 0, this.#window, null) - 1];
    postMessage(this.#window, WM.null, 0, 0);
    destroyMenu(menu);
    if (typeof chosen === "object") this.#choose(chosen.action);
  }
}
