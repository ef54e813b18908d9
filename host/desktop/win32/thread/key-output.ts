import type { Marks } from "../../tap/marks.ts";
import type { KeyEvent } from "../native/hooks.ts";
import type { Hold, Key } from "./keymap.ts";
import { MODIFIER_KEYS, modifiersOf, VK } from "./virtual-keys.ts";

/** The system's keyboard, as apps get it. */
export interface KeyDevice {
  /** Each passes the hook before this returns, and keys of the user's may too. False if refused. */
  send(events: readonly KeyEvent[]): boolean;
  isDown(code: number): boolean;
  isCapsLockOn(): boolean;
}

export interface OutputParts {
  device: KeyDevice;
  marks: Marks;
  hasAltGraph(): boolean;
  /** The user's keys are being held back. */
  isClosed(): boolean;
}

type Origin = "typed" | "replayed";

/** The scan code of the Control that Windows itself presses and lifts with AltGr. */
const CONTROL_OF_ALT_GRAPH = 0x21d;

/** Pressed and lifted with no key between, these open a menu or switch the layout. */
function actAlone(keys: ReadonlySet<number>): boolean {
  const { shift, control, alt, meta } = modifiersOf(keys);
  return alt || meta || (control && shift);
}

/**
 * Sends keys, each with the modifiers that it needs. On Windows a key does not carry its modifiers,
 * so for as long as keys are held back, those that the user holds and those that the app takes to
 * be down are two sets.
 */
export class KeyOutput {
  readonly #parts: OutputParts;
  readonly #outbox: KeyEvent[] = [];
  /** Nothing while keys flow, and the system knows the one truth. */
  #apart: { user: Set<number>; app: ReadonlySet<number>; capsLock: boolean } | undefined;
  #isSending = false;

  constructor(parts: OutputParts) {
    this.#parts = parts;
  }

  get hold(): Hold {
    const { user, capsLock } = this.#apart ?? this.#askSystem();
    return { keys: new Set(user), capsLock };
  }

  /** Nothing may be sent from inside the hook, so `flush` must be called soon after. */
  get needsFlush(): boolean {
    return this.#outbox.length > 0 || (this.#apart !== undefined && !this.#parts.isClosed());
  }

  /** For a modifier that the user has pressed or lifted. True lets it go on to the app. */
  hearModifier({ code, scan, isDown }: KeyEvent): boolean {
    if (!this.#apart && !this.#parts.isClosed()) return true;
    if (scan === CONTROL_OF_ALT_GRAPH) return this.#isSending;
    const { user } = this.#part();
    if (isDown) user.add(code);
    else user.delete(code);
    return false;
  }

  /** For a key of the user's that is held back. Gives the modifiers to send it with. */
  noteKept({ code, isDown }: KeyEvent): ReadonlySet<number> {
    const apart = this.#part();
    if (code === VK.capsLock && isDown) apart.capsLock = !apart.capsLock;
    return new Set(apart.user);
  }

  replay(event: KeyEvent, modifiers: ReadonlySet<number>): void {
    if (event.isDown) this.#holdOnly(modifiers, "replayed");
    this.#add(event, event.isDown, "replayed");
  }

  strike(key: Key, modifiers: ReadonlySet<number>): void {
    this.#holdOnly(modifiers, "typed");
    this.#add(key, true, "typed");
    this.#add(key, false, "typed");
  }

  /** A key that does nothing. Windows lets the program that sent the last one change the focus. */
  nudge(): void {
    const key = { code: VK.unassigned, scan: 0, isExtended: false };
    this.#add(key, true, "replayed");
    this.#add(key, false, "replayed");
  }

  /** The app never gets a key that its modifiers were pressed for. */
  noteDropped(): void {
    if (actAlone(this.#part().app)) this.nudge();
  }

  /** False if Windows refused a key. */
  flush(): boolean {
    let isSent = true;
    while (this.needsFlush) {
      if (this.#apart && !this.#parts.isClosed()) this.#rejoin(this.#apart.user);
      if (this.#outbox.length === 0) this.#apart = undefined;
      else isSent = this.#send() && isSent;
    }
    return isSent;
  }

  #send(): boolean {
    this.#isSending = true;
    const isSent = this.#parts.device.send(this.#outbox.splice(0));
    this.#isSending = false;
    return isSent;
  }

  #rejoin(user: ReadonlySet<number>): void {
    const { app } = this.#part();
    const pressesAny = [...user].some((code) => !app.has(code));
    this.#holdOnly(new Set(user), "replayed");
    if (pressesAny && actAlone(user)) this.nudge();
  }

  #holdOnly(wanted: ReadonlySet<number>, origin: Origin): void {
    const apart = this.#part();
    const { app } = apart;
    if (actAlone(app) && [...app].some((code) => !wanted.has(code))) this.nudge();
    for (const isDown of [false, true]) {
      for (const [code, key] of MODIFIER_KEYS) {
        const changes = wanted.has(code) === isDown && app.has(code) !== isDown;
        if (changes) this.#add({ ...key, code }, isDown, origin);
      }
    }
    apart.app = wanted;
  }

  #add({ code, scan, isExtended }: Key, isDown: boolean, origin: Origin): void {
    this.#outbox.push({ code, scan, isExtended, isDown, mark: this.#parts.marks.next(origin) });
  }

  #part(): { user: Set<number>; app: ReadonlySet<number>; capsLock: boolean } {
    if (this.#apart) return this.#apart;
    const now = this.#askSystem();
    this.#apart = { ...now, app: new Set(now.user) };
    return this.#apart;
  }

  #askSystem(): { user: Set<number>; capsLock: boolean } {
    const { device, hasAltGraph } = this.#parts;
    const user = new Set([...MODIFIER_KEYS.keys()].filter((code) => device.isDown(code)));
    if (user.has(VK.rightAlt) && hasAltGraph()) user.delete(VK.leftControl);
    return { user, capsLock: device.isCapsLockOn() };
  }
}
