import type { KeyCombo } from "../../../engine/input.ts";
import type { Interception } from "../../desktop.ts";
import { LOCKS, MASK } from "../../linux/keysyms.ts";
import { type Connection, CURRENT_TIME } from "../connection.ts";
import type { FocusTracker } from "../focus-tracker.ts";
import { wantedCombo } from "../../linux/keys/key-decoder.ts";
import type { Keyboard } from "./keyboard.ts";
import type { Keymap, Stroke } from "../../linux/keys/keymap.ts";

const FREEZE = 0;
const FLOW = 1;
const GRANTED = 0;
const REPLAY_KEYBOARD = 5;

const SHORTCUT_MODS = MASK.control | MASK.alt | MASK.meta;
const LOCK_MIXES = [0, MASK.capsLock, MASK.numLock, LOCKS];

/**
 * Every way in which we take keys from the app. The server undoes them all if we die.
 *
 * A wanted key freezes the keyboard until we `replay` it or `letGo`. For an edit we `takeAll`.
 */
export class KeyGrabs {
  readonly #x: Connection;
  readonly #keyboard: Keyboard;
  readonly #focus: FocusTracker;
  #wanted: Interception = { keys: [], leadIn: "" };
  /** A grab ends with its window, so for that time it is made on the root. */
  #isOverlayClosing = false;
  #hasAll = false;
  #isArmingDue = false;
  /** The number of the last request that gave up a grab. */
  #lastRelease = 0;
  #armed = new Map<string, { window: number; keycode: number; mods: number }>();

  constructor(x: Connection, keyboard: Keyboard, focus: FocusTracker) {
    this.#x = x;
    this.#keyboard = keyboard;
    this.#focus = focus;
    keyboard.layoutChanged.on(() => this.#arm());
    focus.looked.on(() => this.#arm());
  }

  /** The grabs wait for the event's end, since an edit that it has asked for takes all keys anyway. */
  async want(interception: Interception): Promise<void> {
    this.#wanted = interception;
    this.#isArmingDue = true;
    await Promise.resolve();
    if (this.#isArmingDue && !this.#hasAll) this.#arm();
  }

  /** Whether a key may have met a grab, when the server had done this many of our requests. */
  mayCatch(keycode: number, sequence: number): boolean {
    if (this.#hasAll || sequence < this.#lastRelease) return true;
    const mods = this.#keyboard.state.mods & SHORTCUT_MODS;
    const grabs = Array.from(this.#armed.values());
    return grabs.some(
      (grab) => grab.keycode === keycode && (grab.mods & SHORTCUT_MODS & ~mods) === 0,
    );
  }

  /** The wanted combo that a stroke is, if any. */
  match(stroke: Stroke, keymap: Keymap): KeyCombo | undefined {
    return wantedCombo(this.#wanted.keys, stroke, keymap);
  }

  /** Sends the key that froze the keyboard on to the app, as if we had never had it. */
  replay(): void {
    // The keys that wait behind it move at once.
    if (this.#isArmingDue) this.#arm();
    this.#x.client.AllowEvents(REPLAY_KEYBOARD, CURRENT_TIME);
  }

  /** Has every key come to us, or wait in the server. Fails quietly if a menu has the keyboard. */
  async takeAll(mode: "receive" | "freeze"): Promise<void> {
    const { client } = this.#x;
    this.#hasAll = true;
    const keyboardMode = mode === "freeze" ? FREEZE : FLOW;
    const isDoomed = this.#isOverlayClosing && this.#focus.inOverlay;
    const window = isDoomed ? this.#x.root : this.#focus.keyWindow;
    const status = this.#x.ask<number>((done) =>
      client.GrabKeyboard(window, 0, CURRENT_TIME, FLOW, keyboardMode, done),
    );
    // While all keys are ours, no single key's grab can act, so an edit without keys leaves them be.
    if ((await status) !== GRANTED) this.#arm();
  }

  /** Keeps all keys ours while a panel closes, until the function that it gives is called. */
  outlastPanel({ closesOnBlur }: { closesOnBlur: boolean }): () => void {
    // A grab on the root blurs the panel, which must first act on its key.
    this.#isOverlayClosing = !closesOnBlur;
    // The grab follows the focus, since a field that is outside it counts as having none.
    const stopFollowing = this.#focus.looked.on(() => this.#hasAll && void this.takeAll("receive"));
    return () => {
      stopFollowing();
      this.#isOverlayClosing = false;
    };
  }

  /** Lets our own keys through. */
  standAside(): void {
    this.#arm();
    this.#x.client.UngrabKeyboard(CURRENT_TIME);
    this.#lastRelease = this.#x.client.seq_num;
  }

  /** Goes back to taking only the wanted keys. */
  letGo(): void {
    this.#hasAll = false;
    this.standAside();
  }

  #wantedStrokes(): Stroke[] {
    const { keymap, state } = this.#keyboard;
    const leadIns = keymap.strokesFor(this.#wanted.leadIn, state.group);
    const combos = this.#wanted.keys.flatMap((combo) =>
      keymap.strokesForHotkey(combo, state.group),
    );
    const withLocks = (stroke: Stroke): Stroke[] =>
      LOCK_MIXES.map((locks) => ({ ...stroke, mods: stroke.mods | locks }));
    return [...leadIns, ...combos].flatMap(withLocks);
  }

  /** Changes only what differs, so that no wanted key is ever without its grab. */
  #arm(): void {
    const { client } = this.#x;
    const window = this.#focus.keyWindow;
    const strokes = this.#hasAll || this.#focus.inOverlay ? [] : this.#wantedStrokes();
    const wanted = new Map(
      strokes.map(({ keycode, mods }) => [
        `${window} ${keycode} ${mods}`,
        { window, keycode, mods },
      ]),
    );
    for (const [id, grab] of this.#armed) {
      if (wanted.has(id)) continue;
      client.UngrabKey(grab.window, grab.keycode, grab.mods);
      this.#lastRelease = client.seq_num;
    }
    for (const [id, { keycode, mods }] of wanted) {
      if (!this.#armed.has(id)) client.GrabKey(window, 0, mods, keycode, FLOW, FREEZE);
    }
    this.#armed = wanted;
    this.#isArmingDue = false;
  }
}
