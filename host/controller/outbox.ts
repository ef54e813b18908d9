import type { Item } from "@tabext/sdk";
import type { Configuration } from "../config/configuration.ts";
import { deliveryFor } from "../engine/delivery.ts";
import type { Edit, EditOutcome } from "../engine/input.ts";
import type { DueEdit } from "../engine/typing/line.ts";
import type { Typing } from "../engine/typing/typing.ts";
import type { Desk } from "./desk.ts";
import type { KeyboardLoan } from "./keyboard-loan.ts";
import { reportFailure, type Result, Setbacks } from "./setbacks.ts";

interface Letter extends Result {
  item: Item;
}

/** One turn to edit: what it changed, and whose results were in it. */
interface Turn {
  edit?: DueEdit | undefined;
  letters: Letter[];
}

interface OutboxParts {
  configuration: Configuration;
  typing: Typing;
  loan: KeyboardLoan;
}

/** Takes the typing state machine's edits to the desktop. */
export class Outbox {
  readonly #desk: Desk;
  readonly #parts: OutboxParts;
  readonly #typing: Typing;
  readonly #setbacks: Setbacks;
  readonly #unsent: (Letter & { lostEdits: number })[] = [];
  #isTurnDue = false;

  constructor(desk: Desk, parts: OutboxParts) {
    this.#desk = desk;
    this.#parts = parts;
    this.#typing = parts.typing;
    this.#setbacks = new Setbacks(desk);
  }

  /** Sends a result that is now due. If it cannot go in, it is offered to the user. */
  send(letter: Letter): void {
    this.#unsent.push({ ...letter, lostEdits: this.#typing.lostEdits });
  }

  /** Asks the desktop for a turn, if an edit is due. What to change is worked out when it comes. */
  flush(): void {
    if (this.#isTurnDue || !this.#typing.hasEdit || this.#parts.loan.isFormOpen) return;
    const turn: Turn = { letters: [] };
    this.#isTurnDue = true;
    this.#edit(
      () => this.#desk.inbox.step(() => this.#plan(turn)),
      (outcome) => this.#conclude(turn, outcome),
    );
  }

  #edit(plan: () => Edit | undefined, done: (outcome: EditOutcome) => void): void {
    const { desktop, presenter, inbox } = this.#desk;
    inbox.when(desktop.edit(plan), done, (error) => {
      this.#isTurnDue = false;
      this.#typing.reset();
      reportFailure(presenter, error, { title: "Nothing was inserted" });
    });
  }

  #plan(turn: Turn): DueEdit | undefined {
    const { desktop } = this.#desk;
    this.#isTurnDue = false;
    if (this.#parts.loan.isFormOpen) return undefined;
    const letters = this.#unsent.splice(0);
    if (desktop.inPasswordField()) this.#typing.reset();
    for (const letter of desktop.inPasswordField() ? [] : letters) {
      if (letter.lostEdits < this.#typing.lostEdits) this.#setbacks.movedOn(letter);
      else turn.letters.push(letter);
    }
    turn.edit = this.#typing.takeEdit();
    const { item } = turn.letters.at(-1) ?? {};
    const delivery = deliveryFor(this.#parts.configuration.insertion, desktop.focus()?.app, item);
    return turn.edit && { ...turn.edit, delivery };
  }

  #conclude({ edit, letters }: Turn, outcome: EditOutcome): void {
    const { desktop } = this.#desk;
    if (outcome === "not-there" || outcome === "went-wrong") this.#typing.reset();
    if (!desktop.inPasswordField()) {
      for (const letter of letters) this.#setbacks.report(outcome, letter);
    }
    // With no expansion after all, the Enter that was held back for one is the user's again.
    const steps = outcome === "not-there" ? (edit?.heldKeys ?? []) : [];
    if (steps.length > 0)
      this.#edit(
        () => ({ steps }),
        () => undefined,
      );
  }
}
