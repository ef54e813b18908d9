// The functions that more than one part uses.
import { dll, type Handle } from "../../../os/win32/dll.ts";

export const user32 = dll("user32");

export const postMessage = user32("int PostMessageW(intptr to, uint what, uintptr w, intptr l)");
export const registerMessage = user32("uint RegisterWindowMessageW(str16 name)");
export const getForegroundWindow = user32<Handle>("intptr GetForegroundWindow()");
export const setForegroundWindow = user32("int SetForegroundWindow(intptr window)");
export const isWindow = user32("int IsWindow(intptr window)");
export const showWindow = user32("int ShowWindow(intptr window, int how)");
export const showWindowAsync = user32("int ShowWindowAsync(intptr window, int how)");
export const setWindowPos = user32(
  "int SetWindowPos(intptr window, intptr after, int x, int y, int width, int height, uint flags)",
);
export const getWindowThreadProcessId = user32(
  "uint GetWindowThreadProcessId(intptr window, _Out_ uint *pid)",
);
export const getCursorPos = user32("int GetCursorPos(void *point)");
export const loadCursor = user32<Handle>("intptr LoadCursorW(intptr module, intptr id)");
export const getSystemMetrics = user32("int GetSystemMetrics(int which)");
export const setThreadDpiAwareness = user32<Handle>(
  "intptr SetThreadDpiAwarenessContext(intptr context)",
);

export const WM = { null: 0, close: 0x10, timer: 0x113, app: 0x8000 };
export const TOPMOST = -1;
export const SWP = { keepSize: 0x1, keepPlace: 0x2, noActivate: 0x10, show: 0x40, async: 0x4000 };
