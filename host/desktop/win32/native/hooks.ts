import { type Handle, kernel32, lastError } from "../../../os/win32/dll.ts";
import type { Point } from "../../ui.ts";
import { callback, structure } from "./memory.ts";
import { ownModule, pause } from "./own-window.ts";
import { user32 } from "./user32.ts";

/** A key as the hook gets it, and as it is sent. */
export interface KeyEvent {
  /** The virtual key. */
  code: number;
  /** For the key `VK.packet`, a UTF-16 unit. */
  scan: number;
  isExtended: boolean;
  isDown: boolean;
  mark: number;
}

export interface ButtonEvent extends Point {
  isMain: boolean;
  isDown: boolean;
}

export interface HookListener {
  /** True lets it go on to the app. */
  onKey(event: KeyEvent): boolean;
  onButton(event: ButtonEvent): void;
}

const HOOK = { keyboard: 13, mouse: 14 };
const EXTENDED = 0x1;
/** Without Alt, and with it. */
const KEYS_DOWN = new Set([0x100, 0x104]);
const MAIN_BUTTON = { down: 0x201, up: 0x202 };
const BUTTONS_DOWN = new Set([MAIN_BUTTON.down, 0x204, 0x207, 0x20b]);
/** The system notes an input a moment after the hook has had it. */
const SLACK_MS = 250;
const ON_ITS_WAY_MS = 50;

const KBDLLHOOKSTRUCT = structure({
  code: "uint",
  scan: "uint",
  flags: "uint",
  time: "uint",
  mark: "uintptr",
});
const MSLLHOOKSTRUCT = structure({ x: "int", y: "int" });
const LASTINPUTINFO = structure({ size: "uint", time: "uint" });

export const native = {
  setHook: user32<Handle>(
    "intptr SetWindowsHookExW(int kind, void *hook, intptr module, uint thread)",
  ),
  unhook: user32("int UnhookWindowsHookEx(intptr hook)"),
};
const callNextHook = user32("intptr CallNextHookEx(intptr hook, int code, uintptr w, void *event)");
const getLastInputInfo = user32("int GetLastInputInfo(void *info)");
const getTickCount = kernel32("uint GetTickCount()");

/** The low-level hooks. They are called on this thread, while it waits for a message. */
export class Hooks {
  readonly #procedures: [kind: number, procedure: bigint][];
  #handles: Handle[] = [];
  #heardAt = 0;

  constructor({ onKey, onButton }: HookListener) {
    const onKeyEvent = (message: number, event: bigint): boolean => {
      const { code, scan, flags, mark } = KBDLLHOOKSTRUCT.read(event);
      const isExtended = (flags & EXTENDED) !== 0;
      return onKey({ code, scan, isExtended, isDown: KEYS_DOWN.has(message), mark: Number(mark) });
    };
    const onMouseEvent = (message: number, event: bigint): boolean => {
      const isDown = BUTTONS_DOWN.has(message);
      const isMain = message === MAIN_BUTTON.down || message === MAIN_BUTTON.up;
      if (isDown || isMain) onButton({ ...MSLLHOOKSTRUCT.read(event), isMain, isDown });
      return true;
    };
    this.#procedures = [
      [HOOK.keyboard, this.#procedure("KeyboardHook", onKeyEvent)],
      [HOOK.mouse, this.#procedure("MouseHook", onMouseEvent)],
    ];
  }

  /** No event falls between the old hooks and the new, since this thread takes none meanwhile. */
  install(): void {
    const old = this.#handles;
    const module = ownModule(null);
    this.#handles = this.#procedures.map(([kind, hook]) => native.setHook(kind, hook, module, 0));
    if (this.#handles.includes(0)) throw new Error(`Windows refused a hook (${lastError()}).`);
    for (const handle of old) native.unhook(handle);
    this.#heardAt = getTickCount();
  }

  remove(): void {
    for (const handle of this.#handles.splice(0)) native.unhook(handle);
  }

  /** Windows removes a hook that was slow, and does not say so. Input that went unheard does. */
  haveMissedInput(): boolean {
    const info = LASTINPUTINFO.write({ size: LASTINPUTINFO.size });
    getLastInputInfo(info);
    // The count of milliseconds starts again every 49 days.
    const isUnheard = (): boolean =>
      ((LASTINPUTINFO.read(info).time - this.#heardAt) | 0) > SLACK_MS;
    if (!isUnheard()) return false;
    // It may be on its way to the hook just now.
    pause(ON_ITS_WAY_MS);
    return isUnheard();
  }

  #procedure(name: string, passes: (message: number, event: bigint) => boolean): bigint {
    return callback(
      `intptr ${name}(int code, uintptr message, void *event)`,
      (code: number, message: number, event: bigint) => {
        this.#heardAt = getTickCount();
        return code >= 0 && !passes(message, event) ? 1 : callNextHook(0, code, message, event);
      },
    );
  }
}
