import { BAR_HOTKEY, parseHotkey } from "../contributions/hotkeys.ts";
import { type InputEvent, type KeyCombo, sameCombo } from "../engine/input.ts";
import type { Bar } from "./bar/bar.ts";
import type { Layer, Stage } from "./stage.ts";

/** Opens the bar for the keyboard, on the hotkey `bar`. */
export class BarHotkey implements Layer {
  readonly #stage: Stage;
  readonly #bar: Bar;
  #written = "";
  #combos: KeyCombo[] = [];

  constructor(stage: Stage, bar: Bar) {
    this.#stage = stage;
    this.#bar = bar;
  }

  wantedKeys(): readonly KeyCombo[] {
    const { bar, hotkeys } = this.#stage.host.configuration.settings;
    const written = Object.hasOwn(hotkeys, "bar") ? (hotkeys["bar"] ?? "") : BAR_HOTKEY;
    if (written !== this.#written) this.#bind(written);
    return bar === "off" || this.#bar.isExcluded() ? [] : this.#combos;
  }

  onInput(event: InputEvent): boolean {
    if (event.type !== "key" || !event.intercepted) return false;
    const isHotkey = this.wantedKeys().some((combo) => sameCombo(combo, event.combo));
    if (isHotkey) void this.#bar.openForKeyboard();
    return isHotkey;
  }

  #bind(written: string): void {
    this.#written = written;
    try {
      this.#combos = [parseHotkey(written)];
    } catch {
      // It is turned off, or else it is among the problems, with the other faulty hotkeys.
      this.#combos = [];
    }
  }
}
