import { messageOf } from "@tabext/sdk";
import type { InputEvent } from "../../engine/input.ts";
import { EditQueue } from "../editing/edit-queue.ts";
import {
  editingParts,
  type Session,
  type SessionField,
  type SessionListener,
} from "../linux/session.ts";
import { openClipboard } from "./clipboard/clipboard.ts";
import { Connection } from "./connection.ts";
import { Diversion } from "../editing/diversion.ts";
import { FocusTracker } from "./focus-tracker.ts";
import { KeyGrabs } from "./keys/key-grabs.ts";
import { KeySender } from "./keys/key-sender.ts";
import { KeyStream } from "./keys/key-stream.ts";
import { Keyboard } from "./keys/keyboard.ts";
import { hearRepeats } from "./keys/repeats.ts";
import { Mouse } from "./mouse.ts";
import { Pinger } from "./pinger.ts";
import { ScreenLock } from "./screen-lock.ts";
import { SelectionWatch } from "./selection-watch.ts";
import { Timeline } from "../linux/timeline.ts";

const ALL_DEVICES = 0;
const MASTER_DEVICES = 1;
const RAW_INPUT = [
  "RawKeyPress",
  "RawKeyRelease",
  "RawButtonPress",
  "RawButtonRelease",
  "RawTouchBegin",
];

export interface X11Session extends Session {
  x: Connection;
  keyboard: Keyboard;
  focus: FocusTracker;
}

async function hearRawInput(x: Connection): Promise<void> {
  const xinput = await x.extension("xinput");
  if (!xinput.xi2) throw new Error("it lacks XInput 2");
  xinput.XISelectEvents(x.root, [
    { deviceId: MASTER_DEVICES, mask: RAW_INPUT },
    { deviceId: ALL_DEVICES, mask: ["HierarchyChanged"] },
  ]);
}

async function assemble(
  x: Connection,
  display: string,
  listener: SessionListener,
  field: SessionField,
): Promise<X11Session> {
  const timeline = new Timeline();
  const focus = new FocusTracker(x, timeline);
  const screenLock = new ScreenLock(x, timeline, focus);
  const pinger = new Pinger(x);
  const selection = new SelectionWatch(x, timeline, focus, pinger);
  const mouse = new Mouse(x, timeline, focus);
  const keyboard = await Keyboard.open(x);
  const grabs = new KeyGrabs(x, keyboard, focus);
  const sender = await KeySender.open(x, keyboard, grabs);
  const clipboard = await openClipboard(x, timeline);
  const { quirks, appKeys, editor } = editingParts({
    keyboard,
    sender,
    clipboard,
    field,
    focus,
    borrower: () => focus.current?.window ?? String(focus.keyWindow),
    ping: async () => focus.current && pinger.ping(Number(focus.current.window)),
  });

  function reportKey(event: InputEvent): boolean {
    clipboard.noteKey(event);
    if (focus.inOverlay) diversion.noteKey(event);
    if (focus.inOverlay || screenLock.isOn) return false;
    const isOffered = event.type === "key" && event.intercepted;
    if (!isOffered) selection.noteKey(event);
    return listener.onInput(event);
  }
  // A kept key has no caller to tell that the focus has moved on.
  async function insert(text: string): Promise<void> {
    await editor.apply({ steps: [{ type: "insert", content: { text } }] }).catch(() => {});
  }
  const keys = new KeyStream({
    x,
    timeline,
    keyboard,
    grabs,
    sender,
    beforeKey: () => field.beforeKey(),
    relay: (key) => editor.relay(key),
    report: reportKey,
    insert,
  });
  const edits = new EditQueue(keys);
  const diversion = new Diversion({
    edits,
    focus,
    onClosing: (panel) => grabs.outlastPanel(panel),
  });

  await focus.start();
  focus.retitled.on((window) => listener.onTitle(window));
  focus.moved.on((window) => {
    keys.decoder.reset();
    listener.onInput({ type: "focus", focus: window });
  });
  mouse.selected.on((place) => listener.onSelection(place));
  mouse.clicked.on(({ deselects, window }) => {
    if (deselects) selection.noteDeselected();
    keys.decoder.reset();
    clipboard.noteUserAction();
    listener.onInput({ type: "click", window });
  });

  await hearRawInput(x);
  const recorder = await hearRepeats(display, (keycode, time) => keys.onRepeat(keycode, time));
  await x.roundTrip();

  const closed = Promise.race([x.closed, recorder.closed]);
  return {
    x,
    keyboard,
    focus,
    selection,
    clipboard,
    quirks,
    appKeys,
    editor,
    diversion,
    edits,
    hidesKeys: () => screenLock.isOn,
    want: (interception) => grabs.want(interception),
    roundTrip: () => x.roundTrip(),
    lost: closed.then(() => `The connection to the X server at ${display} was lost.`),
    async close() {
      await edits.idle();
      await clipboard.endLoan();
      await x.roundTrip();
      await Promise.all([x.close(), recorder.close()]);
    },
  };
}

export async function openSession(
  env: NodeJS.ProcessEnv,
  listener: SessionListener,
  field: SessionField,
): Promise<X11Session> {
  const display = env["DISPLAY"];
  if (!display) throw new Error("There is no X server: DISPLAY is not set.");
  let x: Connection | undefined;
  try {
    x = await Connection.open(display);
    return await assemble(x, display, listener, field);
  } catch (error) {
    await x?.close();
    const cause = messageOf(error);
    throw new Error(`Cannot use the X server at ${display}: ${cause}`, { cause: error });
  }
}
