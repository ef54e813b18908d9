import type { Extensions, XkbState } from "x11";
import { Emitter } from "../../../base/emitter.ts";
import type { Connection } from "../connection.ts";
import { keymapRequest, readKeymapReply } from "./keymap-reply.ts";
import { type KeyGroup, Keymap } from "../../linux/keys/keymap.ts";

const CORE_KEYBOARD = 0x100;
const NEW_KEYBOARD_MAP_AND_STATE_EVENTS = 0b111;
const ALL_MAP_PARTS = 0xff;
const ALL_MODS = 0xff;

/** The keyboard's layouts, modifiers and locks, as of the last event heard. */
export class Keyboard {
  state: XkbState;
  /** The keymap for a key that is heard now. It may still be on its way. */
  upcomingKeymap: Promise<Keymap>;
  keymap = new Keymap();
  /** Another keymap or another group of it is in force. */
  readonly layoutChanged = new Emitter();
  readonly #x: Connection;
  readonly #xkb: Extensions["xkb"];

  static async open(x: Connection): Promise<Keyboard> {
    const xkb = await x.extension("xkb");
    const events = NEW_KEYBOARD_MAP_AND_STATE_EVENTS;
    xkb.SelectEvents(CORE_KEYBOARD, events, 0, events, ALL_MAP_PARTS, ALL_MAP_PARTS);
    const state = await x.ask<XkbState & { deviceID: number }>((done) =>
      xkb.GetState(CORE_KEYBOARD, done),
    );
    if (!state) throw new Error("it has no keyboard");
    const keyboard = new Keyboard(x, xkb, state);
    // A missing libxkbcommon should fail the start, not the first key.
    (await keyboard.upcomingKeymap).strokesFor(" ", state.group);
    return keyboard;
  }

  private constructor(
    x: Connection,
    xkb: Extensions["xkb"],
    state: XkbState & { deviceID: number },
  ) {
    this.#x = x;
    this.#xkb = xkb;
    this.state = state;
    this.upcomingKeymap = this.#fetchKeymap();
    x.on("XkbEvent", ({ deviceID }) => {
      if (deviceID === state.deviceID) this.upcomingKeymap = this.#fetchKeymap();
    });
    x.on("XkbStateNotify", (next) => {
      const isOtherGroup = next.group !== this.state.group;
      this.state = next;
      if (isOtherGroup) this.layoutChanged.emit();
    });
  }

  /** Locks exactly these modifiers and this group, and drops what sticky keys have latched. */
  lock(mods: number, group: number): void {
    this.#xkb.LatchLockState(CORE_KEYBOARD, ALL_MODS, mods, true, group, ALL_MODS, 0, false, 0);
  }

  async #fetchKeymap(): Promise<Keymap> {
    const request = keymapRequest(this.#xkb.majorOpcode, CORE_KEYBOARD);
    const keys = await this.#x.ask<Map<number, KeyGroup[]>>((done) =>
      this.#x.sendBytes(request, [readKeymapReply, done]),
    );
    if (keys) {
      this.keymap = new Keymap(keys);
      this.layoutChanged.emit();
    }
    return this.keymap;
  }
}
