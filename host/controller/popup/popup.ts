import { setTimeout as sleep } from "node:timers/promises";
import {
  type InputEvent,
  type KeyCombo,
  keyCombo,
  type Rectangle,
  sameCombo,
} from "../../engine/input.ts";
import { parseKeyCombo } from "../../engine/key-combo.ts";
import {
  type AcceptedBy,
  decideAccept,
  isCertain,
  type PopupState,
  rowFor,
} from "../../engine/popup/accept.ts";
import { isProse } from "../../engine/popup/query.ts";
import type { Choice } from "../../engine/popup/results.ts";
import type { Claim } from "../../engine/typing/line.ts";
import type { Prompting, Typing } from "../../engine/typing/typing.ts";
import { os } from "../../os/current.ts";
import { type Desk, keyAmong, type KeyTaker } from "../desk.ts";
import type { Expander } from "../expander.ts";
import type { PopupGesture } from "../presenter.ts";
import type { ProjectFollower } from "../project-follower.ts";
import { Listing, type ListingParts } from "./listing.ts";

const plain = (...keys: string[]): KeyCombo[] => keys.map((key) => keyCombo(key));
const REFRESH = parseKeyCombo("command r", os.commandKey);
const POPUP_KEYS = [
  ...plain("Tab", "Enter", "Escape", "Up", "Down", "PageUp", "PageDown"),
  REFRESH,
];
const SIDEBAR_KEYS = plain("Left", "Right");
/** How long a result that is already on show waits for a slower source to better it. */
const SLOW_SOURCE_MS = 1000;

interface PopupParts extends ListingParts {
  typing: Typing;
  expander: Expander;
  follower: ProjectFollower;
}

interface Opened {
  listing: Listing;
  prompting: Prompting | undefined;
  anchor: Rectangle | undefined;
  /** Until it ends, another project's snippets may yet come in. */
  projectCheck: Promise<void> | undefined;
  isPaintDue: boolean;
}

function stateOf({ listing, projectCheck }: Opened): PopupState {
  return { ...listing.state(), isProjectKnown: projectCheck === undefined };
}

/** Resolves once the list is what a slower typist would have seen. */
async function waitForSources(opened: Opened, by: AcceptedBy): Promise<void> {
  const patience = sleep(SLOW_SOURCE_MS, undefined, { ref: false });
  const { finder } = opened.listing;
  await Promise.race([opened.projectCheck, patience]);
  await finder.ranked();
  const state = stateOf(opened);
  if (isCertain(state) || !state.isVisible) return;
  const settled = finder.settled();
  await Promise.race([settled, patience]);
  await finder.ranked();
  // A word in some text is no reason to give up on a source that may have the very key.
  const row = rowFor(stateOf(opened), by);
  // The Enter that ends a sentence is not held for as long as a source takes.
  if ((row === undefined || row.isByText) && !isProse(finder.query)) await settled;
}

/** The popup. It mirrors what the typing state machine is prompting for, and acts on its keys. */
export class Popup implements KeyTaker {
  readonly #desk: Desk;
  readonly #parts: PopupParts;
  readonly #retracted: InputEvent[] = [];
  #opened: Opened | undefined;

  constructor(desk: Desk, parts: PopupParts) {
    this.#desk = desk;
    this.#parts = parts;
  }

  /** It wants them all along, and declines them while there is nothing to act on. */
  wantedKeys(): readonly KeyCombo[] {
    if (this.#opened === undefined) return [];
    return this.#opened.listing.isBrowsing ? [...POPUP_KEYS, ...SIDEBAR_KEYS] : POPUP_KEYS;
  }

  onInput(event: InputEvent): boolean {
    const opened = this.#opened;
    const combo = keyAmong(this.wantedKeys(), event);
    if (!opened || !combo) return false;
    const { listing } = opened;
    const { key } = combo;
    if (isProse(listing.finder.query) && this.#parts.typing.endsAbbreviation(combo)) return false;
    if (key === "Tab" || key === "Enter") return this.#accept(opened, key);
    const isHidden = listing.isAbandoned && !listing.isProvisional;
    if (!this.#desk.presenter.available || isHidden) return false;
    if (sameCombo(combo, REFRESH)) {
      listing.refresh();
      return true;
    }

    const hasSidebar =
      listing.isBrowsing && listing.finder.categories().some(({ count }) => count > 0);
    const mayHaveRows = listing.choices().length > 0 || listing.isProvisional;
    if (!mayHaveRows && !hasSidebar) return false;
    if (key === "Escape") this.#parts.typing.closePopup();
    else listing.move(key);
    return true;
  }

  /** What was typed behind an accepted row that then turned out to continue. It belongs to the query. */
  takeRetracted(): InputEvent[] {
    return this.#retracted.splice(0);
  }

  /** Opens, updates or closes, to match the typing state machine. */
  sync(): void {
    const { prompting } = this.#parts.typing;
    if (prompting === this.#opened?.prompting) return;
    if (prompting?.type !== this.#opened?.prompting?.type) this.#close()?.close();
    if (prompting === undefined) return;

    this.#opened ??= this.#open();
    this.#opened.prompting = prompting;
    if (prompting.type === "query")
      this.#opened.listing.search(prompting.query, prompting.continued);
    else this.#opened.listing.offer(prompting.match);
    this.#paintSoon(this.#opened);
  }

  #open(): Opened {
    const { desktop } = this.#desk;
    const { follower, configLink } = this.#parts;
    const listing = new Listing(this.#desk, this.#parts, () => this.#paintSoon(opened), {
      isInApp: true,
    });
    const opened: Opened = {
      listing,
      prompting: undefined,
      anchor: undefined,
      projectCheck: undefined,
      isPaintDue: false,
    };

    // A `cd` changes no title in many terminals, so the project is looked for again now.
    const check = follower.check(desktop.focus()) ?? configLink.pending;
    if (check) listing.follow(check);
    opened.projectCheck = check?.then(async () => {
      await configLink.pending;
      opened.projectCheck = undefined;
    });
    desktop.anchor().then(
      (anchor) => {
        opened.anchor = anchor;
        this.#paintSoon(opened);
      },
      // The desktop is gone, and says so itself.
      () => undefined,
    );
    return opened;
  }

  /** Hides the popup, and hands over its listing. */
  #close(): Listing | undefined {
    const opened = this.#opened;
    this.#opened = undefined;
    if (opened) this.#desk.presenter.hidePopup();
    return opened?.listing;
  }

  /** A burst of keys is searched and painted once. */
  #paintSoon(opened: Opened): void {
    if (opened.isPaintDue) return;
    opened.isPaintDue = true;
    setImmediate(() => {
      opened.isPaintDue = false;
      const { presenter, inbox } = this.#desk;
      if (this.#opened !== opened || opened.anchor === undefined || !presenter.available) return;
      if (opened.listing.isAbandoned) return this.#hideAbandoned(opened.listing);
      const view = opened.listing.changedView();
      if (view)
        presenter.showPopup(
          view,
          opened.anchor,
          inbox.gesture((gesture) => this.#onGesture(gesture)),
        );
    });
  }

  /** It stays open unseen, since Backspace may bring the matches back. */
  #hideAbandoned(listing: Listing): void {
    if (!listing.finder.isRanking && listing.forgetView()) this.#desk.presenter.hidePopup();
  }

  #onGesture(gesture: PopupGesture): void {
    const opened = this.#opened;
    if (opened === undefined) return;
    if (gesture.type === "trust") this.#parts.typing.closePopup();
    opened.listing.onGesture(gesture);
    if (gesture.type === "accept") this.#accept(opened, "click");
  }

  /** Tells whether there was, or may yet be, something to accept. */
  #accept(opened: Opened, by: AcceptedBy): boolean {
    const { typing, expander } = this.#parts;
    const decision = decideAccept(stateOf(opened), by);
    if (decision === "decline") return false;
    const choice = decision === "wait" ? undefined : decision;
    if (choice?.continuation !== undefined) {
      typing.continueWith(choice.continuation);
      return true;
    }
    const claim = typing.accept();
    if (claim === undefined) return false;

    this.#close();
    if (choice) opened.listing.close();
    const match = opened.prompting?.type === "choice" ? opened.prompting.match : undefined;
    const key = by === "click" ? undefined : keyCombo(by);
    const job = expander.start(
      { claim, key, abbreviation: match?.typed, separator: match?.separator },
      choice,
    );
    if (choice) return true;
    this.#desk.inbox.when(
      waitForSources(opened, by),
      () => expander.choose(job, this.#acceptLate(opened, by, claim)),
      (error) => expander.fail(job, error),
    );
    return true;
  }

  #acceptLate(opened: Opened, by: AcceptedBy, claim: Claim): Choice | undefined {
    const choice = rowFor(stateOf(opened), by);
    opened.listing.close();
    if (choice?.continuation === undefined) return choice;

    const followed = this.#parts.typing.reopen(claim, choice.continuation);
    this.#retracted.push(...(followed ?? []));
    if (followed) return undefined;
    // It is too late to keep the popup open, so the longer query is only typed.
    const text = this.#parts.configuration.trigger + choice.continuation;
    return { entry: { ...choice.entry, item: { key: choice.entry.item.key, text } } };
  }
}
