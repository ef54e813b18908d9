import type { Edit } from "../engine/input.ts";
import type { Typing } from "../engine/typing/typing.ts";
import { reportFailure, type Stage } from "./stage.ts";

/** Takes the typing state machine's edits to the desktop. */
export class Outbox {
  readonly #stage: Stage;
  readonly #typing: Typing;
  readonly #unsent: { lostEdits: number; onLost(): void }[] = [];
  #isTurnDue = false;

  constructor(stage: Stage, typing: Typing) {
    this.#stage = stage;
    this.#typing = typing;
  }

  /** Sends a result that is now due. `onLost` is called if the caret moves away first. */
  send(onLost: () => void): void {
    this.#unsent.push({ lostEdits: this.#typing.lostEdits, onLost });
    this.flush();
  }

  /** Asks the desktop for a turn, if an edit is due. What to change is worked out when it comes. */
  flush(): void {
    if (this.#isTurnDue || !this.#typing.hasEdit) return;
    const { desktop, presenter } = this.#stage;
    this.#isTurnDue = true;
    desktop
      .edit(() => this.#plan())
      .catch((error: unknown) => {
        this.#isTurnDue = false;
        this.#typing.reset();
        reportFailure(presenter, error, { title: "Nothing was inserted" });
      });
  }

  #plan(): Edit | undefined {
    this.#isTurnDue = false;
    const lost = this.#unsent.splice(0).filter((each) => each.lostEdits < this.#typing.lostEdits);
    if (this.#stage.desktop.inPasswordField()) this.#typing.reset();
    else for (const { onLost } of lost) onLost();
    const edit = this.#typing.takeEdit();
    this.#stage.updateKeys();
    return edit;
  }
}
