import type { Rectangle } from "../../../engine/input.ts";
import { FLAG } from "../helper/key-codes.ts";
import type { KeptEvent, TappedKey } from "../../tap/key-tap.ts";
import type { Stroke } from "../helper/keymap.ts";
import type { KeyReport } from "../../tap/protocol.ts";
import { CFRelease, coreFoundation, owned } from "./core-foundation.ts";
import { callback, framework, type Ref } from "./library.ts";
import { addSource } from "./run-loop.ts";

export interface MacKey extends TappedKey, Stroke {
  isRepeat: boolean;
}

const { func } = framework("CoreGraphics");

const CGEventTapCreate = func<Ref | null>(
  "Ref CGEventTapCreate(uint32_t location, uint32_t place, uint32_t options, uint64_t mask, Ref callback, void *info)",
);
const CGEventTapEnable = func("void CGEventTapEnable(Ref tap, bool enable)");
const CGEventSourceCreate = func<Ref | null>("Ref CGEventSourceCreate(int32_t state)");
const CGEventSourceSetLocalEventsSuppressionInterval = func(
  "void CGEventSourceSetLocalEventsSuppressionInterval(Ref source, double seconds)",
);
const CGEventSourceFlagsState = func<number>("uint64_t CGEventSourceFlagsState(int32_t state)");
const CGEventCreate = func<Ref>("Ref CGEventCreate(Ref source)");
const CGEventCreateCopy = func<Ref>("Ref CGEventCreateCopy(Ref event)");
const CGEventCreateKeyboardEvent = func<Ref>(
  "Ref CGEventCreateKeyboardEvent(Ref source, uint16_t code, bool isDown)",
);
const CGEventGetFlags = func<number | bigint>("uint64_t CGEventGetFlags(Ref event)");
const CGEventSetFlags = func("void CGEventSetFlags(Ref event, uint64_t flags)");
const CGEventGetLocation = func<{ x: number; y: number }>("CGPoint CGEventGetLocation(Ref event)");
const CGEventGetIntegerValueField = func<number | bigint>(
  "int64_t CGEventGetIntegerValueField(Ref event, uint32_t field)",
);
const CGEventSetIntegerValueField = func(
  "void CGEventSetIntegerValueField(Ref event, uint32_t field, int64_t value)",
);
const CGEventPost = func("void CGEventPost(uint32_t location, Ref event)");
const CFMachPortCreateRunLoopSource = coreFoundation.func<Ref>(
  "Ref CFMachPortCreateRunLoopSource(Ref allocator, Ref port, long order)",
);

export const mayListen = func<boolean>("bool CGPreflightListenEventAccess()");
export const promptForListening = func<boolean>("bool CGRequestListenEventAccess()");

const SESSION_TAP = 1;
const HEAD_INSERT = 0;
const OPTIONS = { filter: 0, listenOnly: 1 };
const STATE = { private: -1, hardware: 1 };
const TYPE = { leftDown: 1, leftUp: 2, rightDown: 3, keyDown: 10, keyUp: 11, otherDown: 25 };
/** `kCGEventTapDisabledByTimeout`, and `…ByUserInput` after it. */
const FIRST_DISABLED_TYPE = 0xffff_fffe;
const FIELD = { clicks: 1, isRepeat: 8, code: 9, userData: 42 };

const taps: Ref[] = [];
let ownSource: Ref | null | undefined;

function fieldOf(event: Ref, field: number): number {
  return Number(CGEventGetIntegerValueField(event, field));
}

function placeOf(event: Ref): Rectangle {
  return { ...CGEventGetLocation(event), width: 0, height: 0 };
}

function postAndRelease(event: Ref, mark: number): void {
  CGEventSetIntegerValueField(event, FIELD.userData, mark);
  CGEventPost(SESSION_TAP, event);
  CFRelease(event);
}

function keep(event: Ref): KeptEvent {
  const copy = CGEventCreateCopy(event);
  return { post: (mark) => postAndRelease(copy, mark), discard: () => CFRelease(copy) };
}

/** Puts a tap to work. False if macOS refuses. */
type StartTap = () => boolean;

function prepareTap(
  { name, options, types }: { name: string; options: number; types: readonly number[] },
  passes: (type: number, event: Ref) => boolean,
  onDisabled: () => void,
): StartTap {
  const onEvent = callback(
    `Ref ${name}(Ref proxy, uint32_t type, Ref event, void *info)`,
    (_proxy: Ref, type: number, event: Ref) => {
      if (type < FIRST_DISABLED_TYPE) return passes(type, event) ? event : null;
      onDisabled();
      return event;
    },
    (_proxy, _type, event) => event,
  );
  const mask = types.reduce((sum, type) => sum + 2 ** type, 0);
  return () => {
    const tap = CGEventTapCreate(SESSION_TAP, HEAD_INSERT, options, mask, onEvent, null);
    if (!tap) return false;
    taps.push(tap);
    addSource(owned(CFMachPortCreateRunLoopSource(null, tap, 0)));
    return true;
  };
}

/** With the mouse in this tap too, macOS would not refuse it, but drop the keys in silence. */
export function prepareKeyTap(passes: (key: MacKey) => boolean, onDisabled: () => void): StartTap {
  const tap = { name: "KeyTap", options: OPTIONS.filter, types: [TYPE.keyDown, TYPE.keyUp] };
  const onEvent = (type: number, event: Ref): boolean =>
    passes({
      code: fieldOf(event, FIELD.code),
      flags: Number(CGEventGetFlags(event)),
      isDown: type === TYPE.keyDown,
      isRepeat: fieldOf(event, FIELD.isRepeat) !== 0,
      mark: fieldOf(event, FIELD.userData),
      keep: () => keep(event),
    });
  return prepareTap(tap, onEvent, onDisabled);
}

export function prepareMouseTap(
  hear: (report: KeyReport) => void,
  onDisabled: () => void,
): StartTap {
  const types = [TYPE.leftDown, TYPE.leftUp, TYPE.rightDown, TYPE.otherDown];
  function onEvent(type: number, event: Ref): boolean {
    const place = placeOf(event);
    if (type !== TYPE.leftUp) hear({ type: "mouseDown", place });
    else hear({ type: "mouseUp", place, clicks: fieldOf(event, FIELD.clicks) });
    return true;
  }
  return prepareTap({ name: "MouseTap", options: OPTIONS.listenOnly, types }, onEvent, onDisabled);
}

export function untap(): void {
  for (const tap of taps) CGEventTapEnable(tap, false);
}

export function postKey({ code, flags }: Stroke, isDown: boolean, mark: number): void {
  if (ownSource === undefined) {
    // A state of its own keeps the modifiers that the user holds out of our keys.
    ownSource = CGEventSourceCreate(STATE.private);
    CGEventSourceSetLocalEventsSuppressionInterval(ownSource, 0);
  }
  const event = CGEventCreateKeyboardEvent(ownSource, code, isDown);
  // The arrows come with these two, and some apps look for them.
  const ofTheKey = Number(CGEventGetFlags(event)) & (FLAG.function | FLAG.numericPad);
  CGEventSetFlags(event, flags | ofTheKey);
  postAndRelease(event, mark);
}

/** In points from the top left of the main screen, as Accessibility counts too. */
export function pointerPlace(): Rectangle {
  return placeOf(owned(CGEventCreate(null)));
}

export function heldFlags(): number {
  return Number(CGEventSourceFlagsState(STATE.hardware));
}
