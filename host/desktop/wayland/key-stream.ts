import type { InputEvent, KeyCombo } from "../../engine/input.ts";
import type { KeyGate, RelayedKey } from "../editing/ports.ts";
import { KeyDecoder, UNKNOWN_KEY, wantedCombo } from "../linux/keys/key-decoder.ts";
import type { Keymap, Stroke } from "../linux/keys/keymap.ts";
import { LOCKS } from "../linux/keysyms.ts";
import type { Timeline } from "../linux/timeline.ts";
import type { AgentLink } from "./agent-link.ts";
import type { Keyboard } from "./keyboard.ts";
import type { KeyNews } from "./protocol.ts";

/** Those that move through a list. A hotkey that repeated could run its command without end. */
const REPEATING_KEYS = /^(Up|Down|Left|Right|PageUp|PageDown)$/;

interface Press extends Stroke {
  keymap: Keymap;
}

interface Held {
  press: Press;
  isSwallowed: boolean;
  timer?: NodeJS.Timeout;
}

export interface KeyStreamParts {
  link: AgentLink;
  timeline: Timeline;
  keyboard: Keyboard;
  /** The combos to offer, or all keys while the palette is open. */
  wanted(): readonly KeyCombo[] | "all";
  /** A key is not reported until this has resolved. */
  beforeKey(): Promise<void>;
  /** Gives true to keep an intercepted key from the app. */
  report(event: InputEvent): boolean;
  /** Sends a kept key on, and resolves once the app has taken it. */
  relay(key: RelayedKey): Promise<void>;
}

/** The user's keys, in order, and the host's half of the agent's valve. */
export class KeyStream implements KeyGate {
  readonly decoder = new KeyDecoder();
  /** How often the agent has given up waiting for us. */
  lapses = 0;
  readonly #parts: KeyStreamParts;
  readonly #kept: Press[] = [];
  #isClosed = false;
  #seen = 0;
  /** The last key to go down, while it is. */
  #held: Held | undefined;

  constructor(parts: KeyStreamParts) {
    this.#parts = parts;
    parts.link.news.on((news) => {
      if (news.type === "key") this.#add(news);
      // On GNOME a release goes unheard once the field has gone.
      if (["released", "click", "field"].includes(news.type)) this.forgetHeld();
      if (news.type === "gap") this.#inTurn(() => this.#reportUnknown());
      if (news.type === "lapsed") this.#onLapse();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#parts.link.attempt("hold");
    await this.#parts.timeline.caughtUp();
  }

  async drain(): Promise<boolean> {
    const { link, timeline } = this.#parts;
    const oldest = this.#kept.shift();
    if (oldest) {
      await this.#deliver(oldest);
      return false;
    }
    // In the timeline, so that the next key finds the gate as the agent has it.
    const opening = link.attempt("open", this.#seen);
    let isOpen = false;
    timeline.add(opening, (hasOpened = true) => {
      isOpen = hasOpened;
      this.#isClosed = !hasOpened;
    });
    await timeline.caughtUp();
    if (!isOpen) await timeline.caughtUp();
    return isOpen;
  }

  forgetHeld(): void {
    clearTimeout(this.#held?.timer);
    this.#held = undefined;
  }

  async #deliver(press: Press): Promise<void> {
    const { link, relay } = this.#parts;
    if (this.#offer(press)) return void link.attempt("answer", false);
    const { lapses } = this;
    const send = async (): Promise<void> => {
      if (lapses === this.lapses) await link.attempt("answer", true);
    };
    const comesAgain = this.#kept[0]?.keycode === press.keycode;
    await relay({ send, text: press.keymap.textOf(press), comesAgain });
  }

  #inTurn(step: () => void): void {
    this.#parts.timeline.add(Promise.resolve(), step);
  }

  #add(news: KeyNews): void {
    const { keyboard, timeline, beforeKey } = this.#parts;
    const press = { ...keyboard.strokeOf(news), keymap: keyboard.upcomingKeymap };
    const lapses = this.lapses;
    this.forgetHeld();
    this.#awaitRepeat({ press, isSwallowed: false }, keyboard.repeats.afterMs);
    timeline.add(beforeKey(), () => {
      this.#seen += 1;
      if (lapses === this.lapses) this.#take(press, news.fate);
    });
    // An edit that the key has asked for closes the gate in between.
    if (news.fate !== "passed") this.#inTurn(() => this.#letFlow());
  }

  #take(press: Press, fate: KeyNews["fate"]): void {
    if (fate !== "kept") this.#report(press);
    else if (this.#isClosed) this.#kept.push(press);
    else void this.#parts.link.attempt("answer", !this.#offer(press));
  }

  #letFlow(): void {
    if (!this.#isClosed) void this.#parts.link.attempt("open", this.#seen);
  }

  /** Reports a key that the app has yet to get. True if it never should. */
  #offer(press: Press): boolean {
    const wanted = this.#parts.wanted();
    const mayMatch = wanted !== "all" && !this.decoder.isComposing;
    const combo = mayMatch ? wantedCombo(wanted, press, press.keymap) : undefined;
    if (!combo) this.#report(press);
    const isSwallowed = combo
      ? this.#parts.report({ type: "key", combo, intercepted: true })
      : wanted === "all";
    if (this.#held?.press === press) this.#held.isSwallowed = isSwallowed;
    return isSwallowed;
  }

  #report(press: Press): void {
    this.#parts.keyboard.state.mods = press.mods;
    const event = this.decoder.decode(press, press.keymap);
    if (event) this.#parts.report(event);
  }

  #reportUnknown(): void {
    this.decoder.reset();
    this.#parts.report(UNKNOWN_KEY);
  }

  #awaitRepeat(held: Held, delay: number): void {
    this.#held = held;
    // Its release may be on its way, behind whatever has kept us or the agent busy.
    const check = (): void =>
      this.#parts.timeline.add(
        this.#parts.link.attempt("ping"),
        () => this.#held === held && this.#repeat(),
      );
    held.timer = setTimeout(check, delay).unref();
  }

  /** Each app makes its own repeats, so how many it has typed is unknown. We make those of our own keys. */
  #repeat(): void {
    const held = this.#held;
    if (!held) return;
    if (!this.#isClosed && !held.isSwallowed) return this.#reportUnknown();
    if (!this.#isClosed && !this.#isStillWanted(held.press)) return;
    if (!this.#isClosed) this.#offer(held.press);
    this.#awaitRepeat(held, 1000 / this.#parts.keyboard.repeats.perSecond);
  }

  #isStillWanted(press: Press): boolean {
    const wanted = this.#parts.wanted();
    const combo = wanted === "all" ? undefined : wantedCombo(wanted, press, press.keymap);
    return (
      wanted === "all" || (REPEATING_KEYS.test(combo?.key ?? "") && (press.mods & ~LOCKS) === 0)
    );
  }

  /** The agent has given the app all keys, and has reported none since. */
  #onLapse(): void {
    this.lapses += 1;
    this.#kept.length = 0;
    this.forgetHeld();
    this.#inTurn(() => {
      this.#reportUnknown();
      void this.#parts.link.attempt("resume");
    });
  }
}
