import type { Desktop } from "../desktop/desktop.ts";
import { includesCombo, type InputEvent, type KeyCombo } from "../engine/input.ts";
import type { Frontend } from "../extensions/frontend.ts";
import type { Inbox } from "./inbox.ts";
import type { Presenter } from "./presenter.ts";

/** What the parts of one controller share. */
export interface Desk {
  desktop: Desktop;
  presenter: Presenter;
  /** Its dialogs give the keyboard back to the app when they close. */
  frontend: Frontend;
  inbox: Inbox;
}

/** A part that may take a key for itself, before the typing state machine sees it. */
export interface KeyTaker {
  wantedKeys(): readonly KeyCombo[];
  /** True when it has used the event up. It may do so only with an intercepted key. */
  onInput(event: InputEvent): boolean;
}

/** The event's combo, if it was intercepted and is one of these. */
export function keyAmong(combos: readonly KeyCombo[], event: InputEvent): KeyCombo | undefined {
  if (event.type !== "key" || !event.intercepted) return undefined;
  return includesCombo(combos, event.combo) ? event.combo : undefined;
}
