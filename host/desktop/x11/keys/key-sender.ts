import { setTimeout as sleep } from "node:timers/promises";
import type { RawInput } from "x11";
import {
  isKeypad,
  isModifier,
  isSafeToPressAgain,
  KEYSYM,
  LOCKS,
  MASK,
} from "../../linux/keysyms.ts";
import type { Connection } from "../connection.ts";
import type { KeyGrabs } from "./key-grabs.ts";
import type { Keyboard } from "./keyboard.ts";
import type { Stroke } from "../../linux/keys/keymap.ts";

const FAKE_INPUT = 2;
const CORE_KEY_PRESS = 2;
/** A burst must fit in one write. */
const STROKES_A_BURST = 256;
/** A press at the very time of the same key's release is how X11 repeats, and some apps drop it. */
const NOT_A_REPEAT_MS = 4;
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
const LOCK_KEYSYMS = new Set<number>([KEYSYM.capsLock, KEYSYM.numLock]);
const PRESSABLE_MODIFIERS = ["control", "alt", "meta", "shift"] as const;

interface SentKey {
  keycode: number;
  isDown: boolean;
  sequence: number;
  /** It puts back a modifier that the user was holding. */
  restores: boolean;
}

function keycodesIn(bitmap: Buffer): number[] {
  return Array.from(bitmap).flatMap((byte, index) =>
    byte === 0 ? [] : BITS.filter((bit) => byte & (1 << bit)).map((bit) => index * 8 + bit),
  );
}

/** Presses keys, whatever the user is holding or has locked, and knows them when they echo. */
export class KeySender {
  readonly #x: Connection;
  readonly #keyboard: Keyboard;
  readonly #grabs: KeyGrabs;
  readonly #xtestOpcode: number;
  readonly #deviceKeyPress: number;
  #awaitingEcho: SentKey[] = [];
  #lastReleased = { keycodes: new Set<number>(), time: 0 };
  /** Known only while we have the server to ourselves. */
  #keysDown: number[] | undefined;
  /** The user's modifiers that have gone down or up since that was asked. No grab stops hardware. */
  readonly #moved = new Map<number, boolean>();
  /**
   * The keyboard that the user last typed on. XTEST's own may have another layout, and every
   * switch between the two makes each app load the keymap again.
   */
  #device: number | undefined;

  static async open(x: Connection, keyboard: Keyboard, grabs: KeyGrabs): Promise<KeySender> {
    const [xtest, xinput] = await Promise.all([x.extension("xtest"), x.extension("xinput")]);
    return new KeySender(x, keyboard, grabs, xtest.majorOpcode, xinput.firstEvent + 1);
  }

  private constructor(
    x: Connection,
    keyboard: Keyboard,
    grabs: KeyGrabs,
    xtestOpcode: number,
    deviceKeyPress: number,
  ) {
    this.#x = x;
    this.#keyboard = keyboard;
    this.#grabs = grabs;
    this.#xtestOpcode = xtestOpcode;
    this.#deviceKeyPress = deviceKeyPress;
    // The keyboard may have been unplugged.
    x.on("XIHierarchyChanged", () => (this.#device = undefined));
  }

  /** Must hear every key event, in order. */
  isEcho({ detail: keycode, seq, sourceId }: RawInput, isDown: boolean): boolean {
    const index = this.#awaitingEcho.findIndex(
      (sent) => sent.sequence <= seq && sent.keycode === keycode && sent.isDown === isDown,
    );
    if (index >= 0) {
      this.#awaitingEcho.splice(0, index + 1);
      return true;
    }
    this.#device = sourceId;
    if (isModifier(this.#keyboard.keymap.keysymOf({ keycode, mods: 0, group: 0 }))) {
      this.#moved.set(keycode, isDown);
    }
    // The user let go in mid-burst, so the modifier that we put back would stay down.
    const willRestore = this.#awaitingEcho.some(
      (sent) => sent.restores && sent.keycode === keycode,
    );
    if (willRestore && !isDown) this.#fake(keycode, false);
    return false;
  }

  /**
   * Finds which keys are down, and stops other programs from faking a key or moving the focus. That
   * lasts for one turn of the event loop, in which `send` needs no round trip of its own.
   */
  async prepare(): Promise<void> {
    const { client } = this.#x;
    client.GrabServer();
    this.#moved.clear();
    const bitmap = await this.#x.ask<Buffer>((done) => client.QueryKeymap(done));
    const keysDown = bitmap ? keycodesIn(bitmap) : [];
    this.#keysDown = keysDown;
    setImmediate(() => this.#keysDown === keysDown && this.#releaseServer());
  }

  /** The app would never hear of a release that comes while all keys are being taken. */
  async releaseHeld(): Promise<void> {
    const { keymap } = this.#keyboard;
    const isTyping = (keycode: number): boolean =>
      !isModifier(keymap.keysymOf({ keycode, mods: 0, group: 0 }));
    if (this.#keysDown?.some(isTyping)) await this.#sendBurst([]);
  }

  /** Call it while all keys are being taken, as they are again afterwards. */
  async send(strokes: readonly Stroke[]): Promise<void> {
    if (strokes[0]) await this.#keepApart(strokes[0].keycode);
    for (let start = 0; start < strokes.length; start += STROKES_A_BURST) {
      await this.#sendBurst(strokes.slice(start, start + STROKES_A_BURST));
    }
  }

  /** Leaves a gap between a key's last release and its next press. */
  async #keepApart(keycode: number): Promise<void> {
    if (!this.#keysDown) await this.prepare();
    if (this.#keysDown?.includes(keycode)) await this.#sendBurst([]);
    const { keycodes, time } = this.#lastReleased;
    const wait = keycodes.has(keycode) ? time + NOT_A_REPEAT_MS - performance.now() : 0;
    if (wait > 0) await sleep(Math.ceil(wait));
  }

  async #sendBurst(strokes: readonly Stroke[]): Promise<void> {
    if (!this.#keysDown) await this.prepare();
    this.#awaitingEcho = [];
    this.#grabs.standAside();
    const mayBeDown = new Set([...(this.#keysDown ?? []), ...this.#moved.keys()]);
    this.#burst(
      strokes,
      [...mayBeDown].filter((keycode) => this.#moved.get(keycode) ?? true),
    );
    const retaken = this.#grabs.takeAll("receive");
    this.#releaseServer();
    const released = this.#awaitingEcho.filter(({ isDown }) => !isDown);
    await retaken;
    const keycodes = new Set(released.map(({ keycode }) => keycode));
    this.#lastReleased = { keycodes, time: performance.now() };
  }

  #releaseServer(): void {
    this.#keysDown = undefined;
    this.#x.client.UngrabServer();
  }

  #burst(strokes: readonly Stroke[], keysDown: number[]): void {
    const { keymap, state } = this.#keyboard;
    const keysymOf = (keycode: number): number => keymap.keysymOf({ keycode, mods: 0, group: 0 });
    // A key that is still down, as the trigger's last one is, could not be pressed.
    const held = keysDown.filter((keycode) => !LOCK_KEYSYMS.has(keysymOf(keycode)));
    for (const keycode of held) this.#fake(keycode, false);

    let locked: { mods: number; group: number } | undefined;
    for (const stroke of strokes) {
      const modifier = this.#modifierToPress(stroke);
      // Num Lock matters only on the keypad, and some desktops announce each change of it.
      const numLock = isKeypad(keymap.keysymOf(stroke)) ? 0 : state.lockedMods & MASK.numLock;
      const mods = (stroke.mods & ~(modifier?.mask ?? 0)) | numLock;
      if (locked?.mods !== mods || locked.group !== stroke.group) {
        locked = { mods, group: stroke.group };
        this.#keyboard.lock(mods, stroke.group);
      }
      if (modifier) this.#fake(modifier.keycode, true);
      this.#fake(stroke.keycode, true);
      this.#fake(stroke.keycode, false);
      if (modifier) this.#fake(modifier.keycode, false);
    }

    this.#keyboard.lock(state.lockedMods, state.lockedGroup);
    for (const keycode of held) {
      if (isSafeToPressAgain(keysymOf(keycode))) this.#fake(keycode, true, { restores: true });
    }
  }

  /**
   * A lone modifier is a real key, which a virtual machine needs to see. Several are locked for the
   * stroke, because Ctrl+Shift and Alt+Shift switch layouts for many users.
   */
  #modifierToPress({ mods }: Stroke): { keycode: number; mask: number } | undefined {
    const name = PRESSABLE_MODIFIERS.find((each) => (mods & ~LOCKS) === MASK[each]);
    const keycode = name && this.#keyboard.keymap.keycodeOf(KEYSYM[name]);
    return name && keycode ? { keycode, mask: MASK[name] } : undefined;
  }

  #fake(keycode: number, isDown: boolean, { restores = false } = {}): void {
    const pressType = this.#device === undefined ? CORE_KEY_PRESS : this.#deviceKeyPress;
    const request = Buffer.alloc(36);
    request.writeUInt8(this.#xtestOpcode, 0);
    request.writeUInt8(FAKE_INPUT, 1);
    request.writeUInt8(isDown ? pressType : pressType + 1, 4);
    request.writeUInt8(keycode, 5);
    request.writeUInt8(this.#device ?? 0, 35);
    this.#x.sendBytes(request);
    this.#awaitingEcho.push({ keycode, isDown, restores, sequence: this.#x.client.seq_num });
  }
}
