// A thread's own windows, and its message loop.
import koffi from "koffi";
import { type Handle, kernel32, lastError } from "../../../os/win32/dll.ts";
import { callback, structure, throwFaultOfCallback } from "./memory.ts";
import { loadCursor, setThreadDpiAwareness, user32, WM } from "./user32.ts";

/** Gives the message's result, or nothing to leave it to Windows. */
export type Handler = (message: number, wParam: number, lParam: number) => number | undefined;

/** The extended style that keeps a window off the taskbar. */
export const TOOL_WINDOW = 0x80;

const MESSAGE_SIZE = 48;
const MESSAGE_ONLY = -3;
const POPUP = 0x8000_0000;
const ARROW = 32_512;
const PER_MONITOR_V2 = -4;
const SENT_MESSAGES = 0x40;

const WNDCLASS = structure({
  style: "uint",
  procedure: "uintptr",
  classExtra: "int",
  windowExtra: "int",
  instance: "intptr",
  icon: "intptr",
  cursor: "intptr",
  background: "intptr",
  menuName: "uintptr",
  name: "uintptr",
});

export const currentThreadId = kernel32("uint GetCurrentThreadId()");
export const ownModule = kernel32<Handle>("intptr GetModuleHandleW(str16 name)");
const setProcessDpiAwareness = user32("int SetProcessDpiAwarenessContext(intptr context)");
const registerClass = user32("uint16 RegisterClassW(void *windowClass)");
const createWindowEx = user32<Handle>(
  `intptr CreateWindowExW(uint extendedStyle, str16 windowClass, str16 title, uint style,
    int x, int y, int width, int height, intptr parent, intptr menu, intptr instance, intptr data)`,
);
const defWindowProc = user32("intptr DefWindowProcW(intptr to, uint what, uintptr w, intptr l)");
const getMessage = user32("int GetMessageW(void *message, intptr window, uint from, uint to)");
const peekMessage = user32(
  "int PeekMessageW(void *message, intptr window, uint from, uint to, uint flags)",
);
const waitForMessages = user32(
  "uint MsgWaitForMultipleObjects(uint count, void *handles, int all, uint ms, uint kinds)",
);
const dispatchMessage = user32("intptr DispatchMessageW(void *message)");
const setTimer = user32("uintptr SetTimer(intptr window, uintptr id, uint ms, intptr procedure)");
const killTimer = user32("int KillTimer(intptr window, uintptr id)");
export const endMessageLoop = user32<void>("void PostQuitMessage(int code)");

const handlers = new Map<Handle, Handler>();
let className: string | undefined;

/** Each thread has a class of its own, since a class names the function that runs on it. */
function registerOwnClass(): string {
  // All places are then in real pixels. Monitors and UI Automation go by the process's setting,
  // which its program's manifest may have fixed, and windows by the thread's.
  setProcessDpiAwareness(PER_MONITOR_V2);
  setThreadDpiAwareness(PER_MONITOR_V2);
  const procedure = callback(
    "intptr WindowProcedure(intptr window, uint message, uintptr wParam, intptr lParam)",
    (window: Handle, message: number, wParam: number, lParam: number) =>
      handlers.get(window)?.(message, wParam, lParam) ??
      defWindowProc(window, message, wParam, lParam),
  );
  const name = `tabext-${currentThreadId()}-${Date.now()}`;
  const nameBytes = Buffer.from(`${name}\0`, "utf16le");
  registerClass(
    WNDCLASS.write({
      procedure: Number(procedure),
      instance: ownModule(null),
      cursor: loadCursor(0, ARROW),
      name: Number(koffi.address(nameBytes)),
    }),
  );
  return name;
}

/** A hidden window. One with no `extendedStyle` is only for messages, and gets no broadcasts. */
export function createWindow(
  handler: Handler,
  { title = "", extendedStyle }: { title?: string; extendedStyle?: number } = {},
): Handle {
  className ??= registerOwnClass();
  const parent = extendedStyle === undefined ? MESSAGE_ONLY : 0;
  const look = [extendedStyle ?? 0, className, title, POPUP];
  const window = createWindowEx(...look, 0, 0, 1, 1, parent, 0, ownModule(null), 0);
  if (!window) throw new Error(`Windows made no window (error ${lastError()}).`);
  handlers.set(window, handler);
  return window;
}

/** Calls `act` again and again, while it is switched on. */
export function ticker(milliseconds: number, act: () => void): (isOn: boolean) => void {
  const window = createWindow((message) => void (message === WM.timer && act()));
  let wasOn = false;
  return (isOn) => {
    if (isOn && !wasOn) setTimer(window, 1, milliseconds, 0);
    if (wasOn && !isOn) killTimer(window, 1);
    wasOn = isOn;
  };
}

/** Waits, and meanwhile answers other programs that are waiting for this thread. */
export function pause(milliseconds: number): void {
  waitForMessages(0, null, 0, milliseconds, SENT_MESSAGES);
  peekMessage(Buffer.alloc(MESSAGE_SIZE), 0, 0, 0, SENT_MESSAGES << 16);
}

export function runMessageLoop(): void {
  const message = Buffer.alloc(MESSAGE_SIZE);
  while (getMessage(message, 0, 0, 0) > 0) {
    dispatchMessage(message);
    throwFaultOfCallback();
  }
}
