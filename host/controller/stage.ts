import { codeOf, messageOf } from "@tabext/sdk";
import type { Host } from "../app/host.ts";
import type { Desktop } from "../desktop/desktop.ts";
import type { InputEvent, KeyCombo, Rectangle } from "../engine/input.ts";
import type { Effects, Frontend } from "../extensions/frontend.ts";
import type { Presenter } from "./presenter.ts";

/** One desktop with its windows, as the parts of its controller share it. */
export interface Stage {
  host: Host;
  desktop: Desktop;
  presenter: Presenter;
  /** Its dialogs give the keyboard back to the app when they close. */
  frontend: Frontend;
  /** Call it after a change, outside `onInput`, to the keys that a layer wants. */
  updateKeys(): void;
  /** What an action or a command may do to the window that is in front now. */
  createEffects(title: string): Effects;
  /** Runs something that takes the keyboard, and then gives that back to the app. */
  withKeyboard<Result>(work: () => Promise<Result>): Promise<Result>;
  /** The same for a form. Once that is answered, the user is back where it was called from. */
  withForm<Answers>(ask: () => Promise<Answers | undefined>): Promise<Answers | undefined>;
  isFormOpen(): boolean;
}

/** A part of the controller that sees input before the typing state machine does. */
export interface Layer {
  wantedKeys(): readonly KeyCombo[];
  /** True when it has used the event up. It may do so only with an intercepted key. */
  onInput(event: InputEvent): boolean;
  onSelection?(pointer: Rectangle): void;
  /** Hides what it shows: typing is paused here, or the controller is stopping. */
  dismiss?(): void;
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
