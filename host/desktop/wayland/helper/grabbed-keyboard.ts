import type { Stroke } from "../../linux/keys/keymap.ts";
import { FIRST_KEYCODE, MASK } from "../../linux/keysyms.ts";
import type { KeyOutput, Listener } from "../agent/compositor.ts";
import type { Watch } from "../protocol.ts";
import type { WireClient } from "../wire/client.ts";

export type ModifierState = [depressed: number, latched: number, locked: number, group: number];

export interface KeyboardParts {
  client: WireClient;
  listener: Listener;
  sendKey(time: number, code: number, state: number): void;
  sendModifiers(state: ModifierState): void;
  onTyping(): void;
  /**
   * KWin keeps one state for the user's keys and for ours, and gives the app the user's modifiers
   * at once. So a key must bring its own along, and what KWin tells may be an echo of ours.
   */
  sharesState: boolean;
}

const ALL_MODS = 0xff;

/** The keyboard of an input method: each key comes to us, and reaches the app only if we send it. */
export class GrabbedKeyboard implements KeyOutput {
  readonly #parts: KeyboardParts;
  readonly #heldModifiers = new Map<number, number>();
  #modifierKeys = new Map<number, number>();
  #users: ModifierState = [0, 0, 0, 0];
  #sent: ModifierState | undefined;
  #isRestoreDue = false;
  #unconfirmed = 0;

  constructor(parts: KeyboardParts) {
    this.#parts = parts;
    parts.client.flushing.on(() => this.#restore());
  }

  get mods(): number {
    const [depressed, latched, locked] = this.#users;
    return (depressed | latched | locked) & ALL_MODS;
  }

  /** The compositor has yet to take modifiers of ours. */
  get #isUnsettled(): boolean {
    return this.#isRestoreDue || this.#unconfirmed > 0;
  }

  watch(watch: Watch | undefined): void {
    if (watch?.modifierKeys.length) this.#modifierKeys = new Map(watch.modifierKeys);
  }

  /** The compositor has forgotten the last modifiers that we sent, or has never had them. */
  restart(): void {
    this.#sent = undefined;
    this.#isRestoreDue = true;
  }

  readonly onKey = (_serial: number, _time: number, code: number, state: number): void => {
    const stroke = { keycode: code + FIRST_KEYCODE, mods: this.mods, group: this.#users[3] };
    const isDown = state !== 0;
    if (this.#parts.sharesState) this.#followModifier(stroke.keycode, isDown);
    this.#parts.listener.onKey({ ...stroke, isDown, pass: () => this.#send(stroke, isDown) });
    // Though this key is kept from the app, an earlier one may have put the old modifiers back.
    if (this.#isUnsettled && this.mods !== stroke.mods) this.#setModifiers(this.#users);
  };

  readonly onModifiers = (_serial: number, ...state: ModifierState): void => {
    const { sharesState } = this.#parts;
    const mayBeEcho = sharesState && this.#isUnsettled && this.#modifierKeys.size > 0;
    if (mayBeEcho) state[0] = this.#users[0];
    this.#users = state;
    for (const [keycode, mask] of this.#heldModifiers) {
      if ((state[0] & mask) === 0) this.#heldModifiers.delete(keycode);
    }
    if (!sharesState || mayBeEcho) this.#setModifiers(state);
  };

  /** Num Lock stays as the user has it, unless the key needs it. */
  send(stroke: Stroke, isDown: boolean): void {
    this.#send({ ...stroke, mods: stroke.mods | (this.mods & MASK.numLock) }, isDown);
  }

  settled(): Promise<void> {
    return this.#parts.client.roundTrip();
  }

  #send({ keycode, mods, group }: Stroke, isDown: boolean): void {
    const { sendKey, onTyping } = this.#parts;
    const locked = mods & this.#users[2];
    const isUsers = mods === this.mods && group === this.#users[3];
    this.#setModifiers(isUsers ? this.#users : [mods & ~locked, 0, locked, group]);
    // Compositors count in the same clock.
    sendKey(Number(process.hrtime.bigint() / 1_000_000n), keycode - FIRST_KEYCODE, Number(isDown));
    this.#isRestoreDue = true;
    if (isDown && !this.#modifierKeys.has(keycode)) onTyping();
  }

  #followModifier(keycode: number, isDown: boolean): void {
    const mask = this.#modifierKeys.get(keycode) ?? 0;
    if (mask === 0) return;
    if (isDown) this.#heldModifiers.set(keycode, mask);
    else this.#heldModifiers.delete(keycode);
    const [depressed, ...rest] = this.#users;
    const isHeld = [...this.#heldModifiers.values()].includes(mask);
    this.#users = [isHeld ? depressed | mask : depressed & ~mask, ...rest];
  }

  #setModifiers(state: ModifierState): void {
    // Until a host has named the modifier keys, an echo could not be told from the truth.
    if (this.#parts.sharesState && this.#modifierKeys.size === 0) return;
    if (state.every((value, index) => value === this.#sent?.[index])) return;
    this.#sent = state;
    this.#isRestoreDue = true;
    this.#parts.sendModifiers(state);
  }

  #restore(): void {
    if (!this.#isRestoreDue) return;
    this.#setModifiers(this.#users);
    this.#isRestoreDue = false;
    if (!this.#parts.sharesState) return;
    this.#sent = undefined;
    this.#unconfirmed += 1;
    this.#parts.client.afterSync(() => (this.#unconfirmed -= 1));
  }
}
