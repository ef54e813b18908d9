import type { Item } from "@tabext/sdk";
import { deliveryFor } from "../engine/delivery.ts";
import type { EditOutcome } from "../engine/input.ts";
import type { DueEdit } from "../engine/typing/line.ts";
import type { Typing } from "../engine/typing/typing.ts";
import { type Result, Setbacks } from "./setbacks.ts";
import { reportFailure, type Stage } from "./stage.ts";

interface Letter extends Result {
  item: Item;
}

/** One turn to edit: what it changed, and whose results were in it. */
interface Turn {
  edit?: DueEdit | undefined;
  letters: Letter[];
}

/** Takes the typing state machine's edits to the desktop. */
export class Outbox {
  readonly #stage: Stage;
  readonly #typing: Typing;
  readonly #setbacks: Setbacks;
  readonly #unsent: (Letter & { lostEdits: number })[] = [];
  #isTurnDue = false;

  constructor(stage: Stage, typing: Typing) {
    this.#stage = stage;
    this.#typing = typing;
    this.#setbacks = new Setbacks(stage);
  }

  /** Sends a result that is now due. If it cannot go in, it is offered to the user. */
  send(letter: Letter): void {
    this.#unsent.push({ ...letter, lostEdits: this.#typing.lostEdits });
    this.flush();
  }

  /** Asks the desktop for a turn, if an edit is due. What to change is worked out when it comes. */
  flush(): void {
    if (this.#isTurnDue || !this.#typing.hasEdit || this.#stage.isFormOpen()) return;
    const { desktop, presenter } = this.#stage;
    const turn: Turn = { letters: [] };
    this.#isTurnDue = true;
    desktop
      .edit(() => this.#plan(turn))
      .then((outcome) => this.#conclude(turn, outcome))
      .catch((error: unknown) => {
        this.#isTurnDue = false;
        this.#typing.reset();
        reportFailure(presenter, error, { title: "Nothing was inserted" });
      });
  }

  #plan(turn: Turn): DueEdit | undefined {
    const { host, desktop } = this.#stage;
    this.#isTurnDue = false;
    if (this.#stage.isFormOpen()) return undefined;
    const letters = this.#unsent.splice(0);
    if (desktop.inPasswordField()) this.#typing.reset();
    for (const letter of desktop.inPasswordField() ? [] : letters) {
      if (letter.lostEdits < this.#typing.lostEdits) this.#setbacks.movedOn(letter);
      else turn.letters.push(letter);
    }
    turn.edit = this.#typing.takeEdit();
    this.#stage.updateKeys();
    const { item } = turn.letters.at(-1) ?? {};
    const delivery = deliveryFor(host.configuration.insertion, desktop.focus()?.app, item);
    return turn.edit && { ...turn.edit, delivery };
  }

  async #conclude({ edit, letters }: Turn, outcome: EditOutcome): Promise<void> {
    const { desktop } = this.#stage;
    if (outcome === "not-there" || outcome === "went-wrong") {
      this.#typing.reset();
      this.#stage.updateKeys();
    }
    if (!desktop.inPasswordField()) {
      for (const letter of letters) this.#setbacks.report(outcome, letter);
    }
    // With no expansion after all, the Enter that was held back for one is the user's again.
    const steps = outcome === "not-there" ? (edit?.heldKeys ?? []) : [];
    if (steps.length > 0) await desktop.edit(() => ({ steps }));
  }
}
