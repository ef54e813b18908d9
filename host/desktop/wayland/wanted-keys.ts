import type { KeyCombo } from "../../engine/input.ts";
import type { Interception } from "../desktop.ts";
import { CLOSING_KEYS } from "../editing/diversion.ts";
import type { AgentLink } from "./agent-link.ts";
import type { FocusTracker } from "./focus.ts";
import type { Keyboard } from "./keyboard.ts";

/** Keeps the agent told of the keys that the host must see before the app does. */
export class WantedKeys {
  readonly #link: AgentLink;
  readonly #keyboard: Keyboard;
  readonly #focus: FocusTracker;
  #interception: Interception = { keys: [], leadIn: "" };

  constructor(link: AgentLink, keyboard: Keyboard, focus: FocusTracker) {
    this.#link = link;
    this.#keyboard = keyboard;
    this.#focus = focus;
    keyboard.changed.on(() => this.tell());
    focus.looked.on(() => this.tell());
  }

  /** The palette takes all keys, and a form none. */
  get combos(): readonly KeyCombo[] | "all" {
    if (this.#focus.isInPalette) return "all";
    return this.#focus.inOverlay ? [] : this.#interception.keys;
  }

  want(interception: Interception): void {
    this.#interception = interception;
    this.tell();
  }

  tell(): void {
    const [keyboard, { combos }] = [this.#keyboard, this];
    void this.#link.attempt("watch", {
      strokes: combos === "all" ? [] : keyboard.strokesOfCombos(combos),
      leadIns: this.#focus.inOverlay
        ? keyboard.strokesOfCombos(CLOSING_KEYS)
        : keyboard.strokesOfText(this.#interception.leadIn),
      takesAll: combos === "all",
      modifierKeys: keyboard.modifierKeys,
    });
  }
}
