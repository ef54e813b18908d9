import type { Stroke } from "../../linux/keys/keymap.ts";
import { FIRST_KEYCODE, MASK } from "../../linux/keysyms.ts";
import type { KeyOutput, Listener } from "../agent/compositor.ts";
import type { WireClient } from "../wire/client.ts";
import type { KeyState, ModifierState } from "./key-state.ts";

export interface KeyboardParts {
  client: WireClient;
  listener: Listener;
  sendKey(time: number, code: number, state: number): void;
  sendModifiers(state: ModifierState): void;
  onTyping(): void;
  /**
   * KWin keeps one state for the user's keys and for ours, and gives the app the user's modifiers
   * at once. So a key must bring its own along, and what KWin tells may be an echo of ours.
   * There the user's state is worked out from their keys.
   */
  ownState?: KeyState;
}

const ALL_MODS = 0xff;

/** The keyboard of an input method: each key comes to us, and reaches the app only if we send it. */
export class GrabbedKeyboard implements KeyOutput {
  readonly #parts: KeyboardParts;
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

  /** The compositor has forgotten the last modifiers that we sent, or has never had them. */
  restart(): void {
    this.#sent = undefined;
    this.#isRestoreDue = true;
  }

  readonly onKey = (_serial: number, _time: number, code: number, state: number): void => {
    const { listener, ownState } = this.#parts;
    const stroke = { keycode: code + FIRST_KEYCODE, mods: this.mods, group: this.#users[3] };
    const isDown = state !== 0;
    ownState?.move(stroke.keycode, isDown);
    this.#users = ownState?.now ?? this.#users;
    listener.onKey({ ...stroke, isDown, pass: () => this.#send(stroke, isDown) });
    // Though this key is kept from the app, an earlier one may have put the old modifiers back.
    if (ownState && this.#isUnsettled) this.#setModifiers(this.#users);
  };

  readonly onModifiers = (_serial: number, ...state: ModifierState): void => {
    const { ownState } = this.#parts;
    const mayBeEcho = ownState !== undefined && this.#isUnsettled;
    if (mayBeEcho) ownState.adoptSticky(state);
    else ownState?.adopt(state);
    this.#users = ownState?.now ?? state;
    if (!ownState || mayBeEcho) this.#setModifiers(this.#users);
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
    if (isDown) onTyping();
  }

  #setModifiers(state: ModifierState): void {
    if (state.every((value, index) => value === this.#sent?.[index])) return;
    this.#sent = state;
    this.#isRestoreDue = true;
    this.#parts.sendModifiers(state);
  }

  #restore(): void {
    if (!this.#isRestoreDue) return;
    this.#setModifiers(this.#users);
    this.#isRestoreDue = false;
    if (!this.#parts.ownState) return;
    this.#sent = undefined;
    this.#unconfirmed += 1;
    this.#parts.client.afterSync(() => (this.#unconfirmed -= 1));
  }
}
