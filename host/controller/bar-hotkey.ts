import { messageOf } from "@tabext/sdk";
import { type InputEvent, type KeyCombo, sameCombo } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import { PLATFORM } from "../extensions/extension.ts";
import { THE_HOST } from "../extensions/problems.ts";
import type { Bar } from "./bar.ts";
import type { Layer, Stage } from "./stage.ts";

export const BAR_HOTKEY = "control option a";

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
    const { problems } = this.#stage.host;
    this.#written = written;
    this.#combos = [];
    try {
      if (written) this.#combos = [parseKeyCombo(written, PLATFORM)];
      problems.set(THE_HOST, "bar hotkey", []);
    } catch (error) {
      const message = `The bar's hotkey is not used. ${messageOf(error)}`;
      problems.set(THE_HOST, "bar hotkey", [{ severity: "warning", message }]);
    }
  }
}
