import { codeOf, messageOf } from "@tabext/sdk";
import type { EditOutcome } from "../engine/input.ts";
import type { Desk } from "./desk.ts";
import type { Presenter } from "./presenter.ts";

/** What an expansion or an action came up with. An address that only opens has no text. */
export interface Result {
  title: string;
  text: string | undefined;
  /** Called when none of it went in. */
  onLost?: (() => void) | undefined;
}

const NOT_THERE = "The field does not show what was typed";
const WENT_WRONG =
  "The app did not take this as it was sent, so check the text there. If it happens again, " +
  'try another way to insert, under Settings or with "tabext doctor --self-test --app".';
const CARET_AT_END = "The caret stays at the end: this app offers no safe way to move it back.";

/** Tells the user of text that did not go in as it should, and offers it. */
export class Setbacks {
  readonly #desk: Desk;
  /** A caret that stays at the end is no news the second time. */
  readonly #appsWithoutCaret = new Set<string | undefined>();

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  movedOn({ title, text, onLost }: Result): void {
    onLost?.();
    if (text !== undefined) offerInstead(this.#desk.presenter, { title, text });
  }

  report(outcome: EditOutcome, { title, text, onLost }: Result): void {
    const { desktop, presenter } = this.#desk;
    if (text === undefined) return;
    if (outcome === "not-there") {
      onLost?.();
      offerInstead(presenter, { title, text }, NOT_THERE);
    }
    if (outcome === "went-wrong") {
      presenter.notify({ severity: "warning", title, message: WENT_WRONG, text });
    }
    const app = desktop.focus()?.app.id;
    if (outcome === "caret-at-end" && !this.#appsWithoutCaret.has(app)) {
      this.#appsWithoutCaret.add(app);
      presenter.notify({ severity: "info", title, message: CARET_AT_END });
    }
  }
}

/** Tells the user of a failure. One that is about settings offers the extension's options. */
export function reportFailure(
  presenter: Presenter,
  error: unknown,
  { title, extension }: { title: string; extension?: string | undefined },
): void {
  if (codeOf(error) === "cancelled") return;
  const openOptions = (): void => presenter.openWindow({ page: "extensions", extension });
  const needsSettings = codeOf(error) === "settings" && extension !== undefined;
  const button = needsSettings ? { label: "Open options", run: openOptions } : undefined;
  presenter.notify({ severity: "error", title, message: messageOf(error), button });
}

/** Shows a result that can no longer go where it was meant to, with a button to copy it. */
export function offerInstead(
  presenter: Presenter,
  { title, text }: { title: string; text: string },
  cause = "You have moved on",
): void {
  presenter.notify({
    severity: "info",
    title,
    message: `${cause}, so this was not inserted.`,
    text,
  });
}
