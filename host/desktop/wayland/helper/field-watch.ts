import { isDeepStrictEqual } from "node:util";
import type { Listener } from "../agent/compositor.ts";
import type { TextField } from "../protocol.ts";

const HIDDEN_TEXT = 0x40;
const PASSWORD = 8;
/** A hand needs this long from the keys to the mouse. A quicker change is a key's late effect. */
const QUIET_MS = 250;

export interface Surroundings {
  text: string;
  cursor: number;
  anchor: number;
}

/** The purposes after that of a password are numbered differently in each protocol. */
export function fieldOf(
  hint: number,
  purpose: number,
  numbers: { pin?: number; terminal: number },
): TextField {
  return {
    isSecret: (hint & HIDDEN_TEXT) !== 0 || purpose === PASSWORD || purpose === numbers.pin,
    isTerminal: purpose === numbers.terminal,
  };
}

function behindCaret(surroundings: Surroundings | undefined): string | undefined {
  return surroundings && Buffer.from(surroundings.text).toString("utf8", surroundings.cursor);
}

/** No client hears a click in another's window. This takes a caret that moves by itself for one. */
export class FieldWatch {
  field: TextField | undefined;
  readonly #listener: Listener;
  #last: Surroundings | undefined;
  #busyUntil = 0;
  /** A key or a commit has yet to show. */
  #isChangeDue = false;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  setField(field: TextField | undefined): void {
    this.field = field;
    this.#listener.onNews({ type: "field", field });
  }

  noteTyping(): void {
    this.#isChangeDue = true;
    this.#busyUntil = performance.now() + QUIET_MS;
  }

  /**
   * Nothing when the field has gone. After a click, GTK 3 tells the same text and caret again, with
   * only their place on the screen changed.
   */
  noteSurroundings(now: Surroundings | undefined): void {
    const last = this.#last;
    this.#last = this.field?.isSecret ? undefined : now;
    const isBusy = this.#listener.isHolding() || performance.now() < this.#busyUntil;
    // Typing leaves what stands behind the caret as it is.
    const isLate = this.#isChangeDue && behindCaret(now) === behindCaret(last);
    this.#isChangeDue = false;
    if (isBusy || isLate) this.#busyUntil = performance.now() + QUIET_MS;
    else if (last) {
      const selects = isDeepStrictEqual(now, last) ? undefined : now?.cursor !== now?.anchor;
      this.#listener.onNews({ type: "click", selects });
    }
  }

  /** The field has told something, though not of its text. */
  noteUpdate(): void {
    this.noteSurroundings(this.#last);
  }
}
