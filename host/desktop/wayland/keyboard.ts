import { Emitter } from "../../base/emitter.ts";
import type { KeyCombo } from "../../engine/input.ts";
import { GROUPS, Keymap, type Stroke } from "../linux/keys/keymap.ts";
import { LOCKS, MASK, modifiersOf } from "../linux/keysyms.ts";
import { type Layouts, readLayouts } from "./keymap-text.ts";
import type { KeyNews, Watch } from "./protocol.ts";
import type { WireClient } from "./wire/client.ts";
import { followDevice, readKeymap } from "./wire/seat.ts";

function distinct(strokes: readonly Stroke[]): Watch["strokes"] {
  const pairs = strokes.map(({ keycode, mods }): [number, number] => [keycode, mods & ~LOCKS]);
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
}

/** The user's layouts and rate of repeats, which a compositor tells every client. */
export class Keyboard {
  readonly state = { mods: 0, group: 0 };
  repeats = { perSecond: 25, afterMs: 400 };
  readonly changed = new Emitter();
  #layouts: Layouts = { keymap: new Keymap(), modifierKeys: [] };
  #text = "";
  #isAgents = false;

  constructor(client: WireClient) {
    followDevice(client, "wl_keyboard", {
      keymap: (_format, file, size) => {
        const text = readKeymap(file, size);
        if (!this.#isAgents) this.#use(text);
      },
      // A rate of nothing may also mean that the compositor makes the repeats itself.
      repeat_info: (perSecond, afterMs) => perSecond > 0 && (this.repeats = { perSecond, afterMs }),
    });
  }

  get upcomingKeymap(): Keymap {
    return this.#layouts.keymap;
  }

  get modifierKeys(): Watch["modifierKeys"] {
    return this.#layouts.modifierKeys;
  }

  /** Where each keyboard has a keymap of its own, only the agent knows whose key comes next. */
  useAgents(text: string): void {
    this.#isAgents = true;
    this.#use(text);
  }

  strokeOf({ keycode, mods, group, keysym }: KeyNews): Stroke {
    const fits = (each: number): boolean =>
      this.upcomingKeymap.keysymOf({ keycode, mods, group: each }) === keysym;
    const known = this.state.group;
    this.state.group =
      keysym === undefined ? (group ?? known) : ([known, ...GROUPS].find(fits) ?? known);
    return { keycode, mods, group: this.state.group };
  }

  /** The same character with Caps Lock as the user has it, since GNOME would not switch that off. */
  underLocks(stroke: Stroke): Stroke {
    const keymap = this.upcomingKeymap;
    const locked = { ...stroke, mods: stroke.mods | (this.state.mods & MASK.capsLock) };
    const { control, alt, meta } = modifiersOf(stroke.mods);
    if (control || alt || meta) return locked;
    const mixes = [locked, { ...locked, mods: locked.mods ^ MASK.shift }];
    return mixes.find((each) => keymap.textOf(each) === keymap.textOf(stroke)) ?? stroke;
  }

  /** In every layout, since the user may switch with the very next key. The host sorts them out. */
  strokesOfCombos(combos: readonly KeyCombo[]): Watch["strokes"] {
    const keymap = this.upcomingKeymap;
    return distinct(
      GROUPS.flatMap((group) => combos.flatMap((combo) => keymap.strokesForHotkey(combo, group))),
    );
  }

  strokesOfText(character: string): Watch["strokes"] {
    return distinct(GROUPS.flatMap((group) => this.upcomingKeymap.strokesFor(character, group)));
  }

  #use(text: string): void {
    if (text === this.#text) return;
    this.#text = text;
    this.#layouts = readLayouts(text) ?? { keymap: new Keymap(), modifierKeys: [] };
    this.changed.emit();
  }
}
