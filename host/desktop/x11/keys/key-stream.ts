import type { RawInput } from "x11";
import type { InputEvent } from "../../../engine/input.ts";
import type { KeyGate, RelayedKey } from "../../editing/ports.ts";
import { isModifier } from "../../linux/keysyms.ts";
import type { Connection } from "../connection.ts";
import type { Timeline } from "../../linux/timeline.ts";
import { KeyDecoder } from "../../linux/keys/key-decoder.ts";
import type { KeyGrabs } from "./key-grabs.ts";
import type { KeySender } from "./key-sender.ts";
import type { Keyboard } from "./keyboard.ts";
import type { Keymap, Stroke } from "../../linux/keys/keymap.ts";

interface Press extends Stroke {
  time: number;
  /** A grab of ours has it, so the app has not. */
  isCaught: boolean;
}

export interface KeyStreamParts {
  x: Connection;
  timeline: Timeline;
  keyboard: Keyboard;
  grabs: KeyGrabs;
  sender: KeySender;
  /** A key is not reported until this has resolved. */
  beforeKey(): Promise<void>;
  /** Gives true to keep an intercepted key from the app. */
  report(event: InputEvent): boolean;
  /** Sends a kept key on, and resolves once the app has taken it. */
  relay(key: RelayedKey): Promise<void>;
  /** Delivers a kept character whose key has meanwhile come to mean something else. */
  insert(text: string): Promise<void>;
}

/**
 * The user's keys, in order. XInput tells of each one as a raw event. If a grab of ours caught it,
 * a KeyPress follows at once, so where a grab could have, one round trip tells whether it did.
 */
export class KeyStream implements KeyGate {
  readonly decoder = new KeyDecoder();
  readonly #parts: KeyStreamParts;
  readonly #kept: { press: Press; keymap: Keymap }[] = [];
  #isClosed = false;
  #timesClosed = 0;
  /** The last key to go down, which is the one that repeats. */
  #latest: Press | undefined;

  constructor(parts: KeyStreamParts) {
    this.#parts = parts;
    const { x, sender } = parts;
    x.on("XIRawKeyPress", (event) => this.#onRawPress(event));
    x.on("XIRawKeyRelease", (event) => sender.isEcho(event, false));
    x.on("KeyPress", ({ keycode, time }) => {
      const latest = this.#latest;
      if (latest?.keycode === keycode && latest.time === time) latest.isCaught = true;
      else this.#add(keycode, time, "caught");
    });
  }

  /** A repeat that a grab caught has come as a KeyPress too. */
  onRepeat(keycode: number, time: number): void {
    const latest = this.#latest;
    if (latest?.keycode !== keycode || latest.isCaught || time <= latest.time) return;
    this.#add(keycode, time, "unknown");
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#timesClosed += 1;
    const { grabs, sender, timeline } = this.#parts;
    await Promise.all([grabs.takeAll("receive"), sender.prepare()]);
    await Promise.all([sender.releaseHeld(), timeline.caughtUp()]);
  }

  async drain(): Promise<boolean> {
    const { grabs, timeline } = this.#parts;
    const oldest = this.#kept.shift();
    if (oldest) {
      await this.#deliver(oldest.press, oldest.keymap);
      return false;
    }
    // While keys wait in the server, none can be on its way to us as the gate opens.
    await grabs.takeAll("freeze");
    await timeline.caughtUp();
    if (this.#kept.length > 0) {
      await grabs.takeAll("receive");
      return false;
    }
    this.#isClosed = false;
    grabs.letGo();
    return true;
  }

  #onRawPress(event: RawInput): void {
    const { sender, grabs } = this.#parts;
    const { detail: keycode, time, seq } = event;
    if (sender.isEcho(event, true)) this.#latest = undefined;
    else this.#add(keycode, time, grabs.mayCatch(keycode, seq) ? "unknown" : "delivered");
  }

  #add(keycode: number, time: number, fate: "delivered" | "caught" | "unknown"): void {
    const { x, keyboard, timeline, beforeKey } = this.#parts;
    const { mods, group } = keyboard.state;
    const press = { keycode, mods, group, time, isCaught: fate === "caught" };
    this.#latest = press;
    const details = Promise.all([
      keyboard.upcomingKeymap,
      fate === "unknown" && x.roundTrip(),
      isModifier(keyboard.keymap.keysymOf(press)) || beforeKey(),
    ]);
    timeline.add(details, ([keymap]) => {
      if (!press.isCaught) this.#report(press, keymap);
      else if (!this.#isClosed) this.#decide(press, keymap);
      else if (!isModifier(keymap.keysymOf(press))) this.#kept.push({ press, keymap });
    });
  }

  /** The keyboard is frozen until this has answered. */
  #decide(press: Press, keymap: Keymap): void {
    const { grabs } = this.#parts;
    if (!this.#offer(press, keymap)) return grabs.replay();
    // If the key starts an edit, the keys behind it go straight from the freeze to the gate.
    const timesClosed = this.#timesClosed;
    setImmediate(() => timesClosed === this.#timesClosed && grabs.letGo());
  }

  /** Reports a key that the app has yet to get. True if it never should. */
  #offer(press: Press, keymap: Keymap): boolean {
    const combo = this.decoder.isComposing ? undefined : this.#parts.grabs.match(press, keymap);
    if (combo) return this.#parts.report({ type: "key", combo, intercepted: true });
    this.#report(press, keymap);
    return false;
  }

  #report(press: Press, keymap: Keymap): void {
    const event = this.decoder.decode(press, keymap);
    if (event) this.#parts.report(event);
  }

  async #deliver(press: Press, keymap: Keymap): Promise<void> {
    const { keyboard, sender, insert, relay } = this.#parts;
    if (this.#offer(press, keymap)) return;
    const text = keymap.textOf(press);
    const hasChanged = text !== (await keyboard.upcomingKeymap).textOf(press);
    if (hasChanged && text !== undefined) return insert(text);
    const comesAgain = this.#kept[0]?.press.keycode === press.keycode;
    await relay({ send: () => sender.send([press]), text, comesAgain });
  }
}
