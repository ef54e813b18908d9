import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../base/emitter.ts";
import type { Desktop } from "../desktop/desktop.ts";
import type { Focus, InputEvent } from "../engine/input.ts";
import type { Typing } from "../engine/typing/typing.ts";
import type { Dialogs } from "../extensions/dialogs.ts";
import type { Frontend } from "../extensions/frontend.ts";
import type { Inbox } from "./inbox.ts";

/** How long a window manager may keep the focus for itself after a dialog has closed. */
const HAND_BACK_MS = 200;

/** The time for which our dialogs have the keyboard, and its way back to the app. */
export class KeyboardLoan {
  readonly #desktop: Desktop;
  readonly #typing: Typing;
  readonly #inbox: Inbox;
  readonly #focusMoved = new Emitter();
  #dialogs = 0;
  #forms = 0;
  #lender: Focus | undefined;
  /** The user has clicked or typed in the window that lent the keyboard. */
  #isLenderTouched = false;

  constructor(desktop: Desktop, typing: Typing, inbox: Inbox) {
    this.#desktop = desktop;
    this.#typing = typing;
    this.#inbox = inbox;
  }

  get isOut(): boolean {
    return this.#dialogs > 0;
  }

  get isFormOpen(): boolean {
    return this.#forms > 0;
  }

  /** Notes what the user does meanwhile. The focus takes detours, so only where it ends up counts. */
  absorbs(input: InputEvent): boolean {
    if (!this.isOut) return false;
    if (input.type === "focus") {
      this.#focusMoved.emit();
      return true;
    }
    const window = input.type === "click" ? input.window : this.#desktop.focus()?.window;
    this.#isLenderTouched ||= window === undefined || window === this.#lender?.window;
    if (this.#hasStrayed()) this.#typing.reset();
    return false;
  }

  /** Runs something that takes the keyboard, and then gives that back to the app. */
  async lend<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#inbox.step(() => this.#begin());
    try {
      return await work();
    } finally {
      await this.#handBack().finally(() => this.#inbox.post({ type: "dialog-closed" }));
    }
  }

  /** The same for a form. Once that is answered, the user is back where it was called from. */
  async lendToForm<Answers>(ask: () => Promise<Answers | undefined>): Promise<Answers | undefined> {
    const bookmark = this.#typing.bookmark();
    this.#forms++;
    try {
      return await this.lend(async () => {
        const returnCaret = await this.#desktop.markCaret?.(bookmark.before);
        const answers = await ask();
        const isBack =
          answers !== undefined && this.#lender && (await this.#desktop.refocus(this.#lender));
        if (!isBack || !bookmark.isLeft()) return answers;
        if (!this.#isLenderTouched || (await returnCaret?.())) this.#inbox.step(bookmark.restore);
        return answers;
      });
    } finally {
      this.#inbox.step(() => this.#forms--);
    }
  }

  /** Says where the keyboard is, now that a dialog has closed. */
  end(): "still out" | "back" | "elsewhere" {
    this.#dialogs--;
    if (this.isOut) return "still out";
    return this.#hasStrayed() ? "elsewhere" : "back";
  }

  #begin(): void {
    if (!this.isOut) {
      this.#lender = this.#desktop.focus();
      this.#isLenderTouched = false;
    }
    this.#dialogs++;
  }

  /** A user who has gone to another window meanwhile stays there. */
  async #handBack(): Promise<void> {
    if (this.#hasStrayed()) await Promise.race([this.#focusMoved.next(), sleep(HAND_BACK_MS)]);
    if (this.#lender && !this.#hasStrayed()) await this.#desktop.refocus(this.#lender);
  }

  #hasStrayed(): boolean {
    return this.#desktop.focus()?.window !== this.#lender?.window;
  }
}

/** A desktop as extensions reach it. */
export function lendingFrontend(desktop: Desktop, dialogs: Dialogs, loan: KeyboardLoan): Frontend {
  return {
    app: () => desktop.focus()?.app,
    readClipboard: () => desktop.readClipboard(),
    writeClipboard: (content) => desktop.writeClipboard(content),
    dialogs: {
      notify: (notice) => dialogs.notify(notice),
      showProgress: (title, anchor, cancel) => dialogs.showProgress(title, anchor, cancel),
      openWindow: (page) => dialogs.openWindow(page),
      prompt: (form, signal) => loan.lendToForm(() => dialogs.prompt(form, signal)),
      confirm: (question) => loan.lend(() => dialogs.confirm(question)),
      consent: (request) => loan.lend(() => dialogs.consent(request)),
      choosePath: (request) => loan.lend(() => dialogs.choosePath(request)),
    },
  };
}
