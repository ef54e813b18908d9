// What can be known of other apps' windows without waiting for those apps.
import { win32 } from "node:path";
import {
  closeHandle,
  dll,
  type Handle,
  kernel32,
  openProcess,
  OWN_PROCESS,
} from "../../../os/win32/dll.ts";
import { callback, output, structure, textFrom } from "./memory.ts";
import { getWindowThreadProcessId, user32 } from "./user32.ts";

const QUERY = { process: 0x1000, token: 0x8 };
const INTEGRITY_LEVEL = 25;
const STYLE = -16;
const ROOT = 2;
const LONGEST = { path: 32_767, title: 1024, className: 256 };
const EVENT = { foreground: 0x3, focus: 0x8005, nameChange: 0x800c };

const GUITHREADINFO = structure({
  size: "uint",
  flags: "uint",
  active: "intptr",
  focus: "intptr",
  capture: "intptr",
  menuOwner: "intptr",
  moveSize: "intptr",
  caret: "intptr",
  left: "int",
  top: "int",
  right: "int",
  bottom: "int",
});

const advapi32 = dll("advapi32");
const openProcessToken = advapi32(
  "int OpenProcessToken(intptr process, uint access, _Out_ intptr *token)",
);
const getTokenInformation = advapi32(
  "int GetTokenInformation(intptr token, int kind, void *answer, uint room, _Out_ uint *length)",
);
const queryImageName = kernel32(
  "int QueryFullProcessImageNameW(intptr process, uint flags, void *path, _Inout_ uint *room)",
);
const getGuiThreadInfo = user32("int GetGUIThreadInfo(uint thread, void *info)");
const getTitle = user32("int InternalGetWindowText(intptr window, void *text, int room)");
const getClassName = user32("int GetClassNameW(intptr window, void *text, int room)");
const getWindowLong = user32("int GetWindowLongW(intptr window, int which)");
const getAncestor = user32<Handle>("intptr GetAncestor(intptr window, uint which)");
/** Its `POINT` is passed by value, in one register. */
const windowFromPoint = user32<Handle>("intptr WindowFromPoint(uint64 point)");
export const findWindow = user32<Handle>(
  "intptr FindWindowExW(intptr parent, intptr after, str16 className, str16 title)",
);
const setEventHook = user32<Handle>(
  "intptr SetWinEventHook(uint from, uint to, intptr module, void *hook, uint pid, uint thread, uint flags)",
);
const unhookEvent = user32("int UnhookWinEvent(intptr hook)");

export const titleOf = (window: Handle): string =>
  textFrom(LONGEST.title, (text, room) => getTitle(window, text, room));

export const classOf = (window: Handle): string =>
  textFrom(LONGEST.className, (text, room) => getClassName(window, text, room));

export const styleOf = (window: Handle): number => getWindowLong(window, STYLE);

export const pidOf = (window: Handle): number =>
  output((pid) => getWindowThreadProcessId(window, pid)) ?? 0;

export function topWindowAt(x: number, y: number): Handle {
  return getAncestor(windowFromPoint((BigInt(y >>> 0) << 32n) | BigInt(x >>> 0)), ROOT);
}

/** The focused control and the caret of the app in front. */
export function keyboardFacts(): ReturnType<typeof GUITHREADINFO.read> {
  const info = GUITHREADINFO.write({ size: GUITHREADINFO.size });
  getGuiThreadInfo(0, info);
  return GUITHREADINFO.read(info);
}

function integrityOf(process: Handle): number | undefined {
  const token = output((place) => openProcessToken(process, QUERY.token, place));
  if (!token) return undefined;
  const [label, length] = [Buffer.alloc(128), [0]];
  const isRead = getTokenInformation(token, INTEGRITY_LEVEL, label, label.length, length);
  closeHandle(token);
  // The level is the last part of the SID that ends the answer.
  return isRead ? label.readUInt32LE((length[0] ?? 0) - 4) : undefined;
}

/**
 * `isElevated` means above Tabext, whose keys and messages Windows then drops. It is unknown for a
 * process that is closed to us, as another user's is too.
 */
export function describeProcess(pid: number): { program: string; isElevated: boolean | undefined } {
  const process = openProcess(QUERY.process, 0, pid);
  if (!process) return { program: "", isElevated: undefined };
  const path = textFrom(LONGEST.path, (text, room) => queryImageName(process, 0, text, [room]));
  const integrity = integrityOf(process);
  closeHandle(process);
  const ours = integrityOf(OWN_PROCESS) ?? 0;
  const isElevated = integrity === undefined ? undefined : integrity > ours;
  return { program: win32.basename(path), isElevated };
}

/** Tells when another window or field may have the keyboard, or a title may be another. */
export class WindowEvents {
  readonly #procedure: bigint;
  #titles: { pid: number; hook: Handle } | undefined;

  constructor(listener: (change: "focus" | "title") => void) {
    this.#procedure = callback(
      "void WindowEvent(intptr hook, uint event, intptr window, int object, int child, uint thread, uint time)",
      (_hook: Handle, event: number, _window: Handle, object: number) => {
        if (event !== EVENT.nameChange) listener("focus");
        else if (object === 0) listener("title");
      },
    );
    for (const event of [EVENT.foreground, EVENT.focus]) this.#listenTo(event, 0);
  }

  /** Those of all processes would be thousands a second. */
  followTitlesOf(pid: number): void {
    if (this.#titles?.pid === pid) return;
    if (this.#titles) unhookEvent(this.#titles.hook);
    this.#titles = { pid, hook: this.#listenTo(EVENT.nameChange, pid) };
  }

  #listenTo(event: number, pid: number): Handle {
    return setEventHook(event, event, 0, this.#procedure, pid, 0, 0);
  }
}
