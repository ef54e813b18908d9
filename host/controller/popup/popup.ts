import { setTimeout as sleep } from "node:timers/promises";
import {
  type InputEvent,
  type KeyCombo,
  keyCombo,
  type Rectangle,
  sameCombo,
} from "../../engine/input.ts";
import { parseKeyCombo } from "../../engine/key-combo.ts";
import type { Choice } from "../../engine/popup/results.ts";
import type { Claim } from "../../engine/typing/line.ts";
import type { Prompting, Typing } from "../../engine/typing/typing.ts";
import { os } from "../../os/current.ts";
import type { Expander } from "../expander.ts";
import type { Outbox } from "../outbox.ts";
import type { PopupGesture } from "../presenter.ts";
import type { ProjectFollower } from "../project.ts";
import type { Layer, Stage } from "../stage.ts";
import { Listing } from "./listing.ts";

const plain = (...keys: string[]): KeyCombo[] => keys.map((key) => keyCombo(key));
const REFRESH = parseKeyCombo("command r", os.commandKey);
const POPUP_KEYS = [
  ...plain("Tab", "Enter", "Escape", "Up", "Down", "PageUp", "PageDown"),
  REFRESH,
];
const SIDEBAR_KEYS = plain("Left", "Right");
/** How long a result that is already on show waits for a slower source to better it. */
const SLOW_SOURCE_MS = 1000;

export interface PopupParts {
  typing: Typing;
  expander: Expander;
  outbox: Outbox;
  follower: ProjectFollower;
  /** Handles an earlier input again. */
  replay(event: InputEvent): void;
}

interface Opened {
  listing: Listing;
  prompting: Prompting | undefined;
  anchor: Rectangle | undefined;
  /** Until it ends, another project's snippets may yet come in. */
  projectCheck: Promise<void> | undefined;
  isPaintDue: boolean;
}

/** The row that a key would accept now. A click has no key. */
function rowFor(listing: Listing, key: KeyCombo | undefined): Choice | undefined {
  return key?.key === "Enter" ? listing.selectedForEnter() : listing.selected();
}

/** The popup. It mirrors what the typing state machine is prompting for, and acts on its keys. */
export class Popup implements Layer {
  readonly #stage: Stage;
  readonly #typing: Typing;
  readonly #expander: Expander;
  readonly #outbox: Outbox;
  readonly #follower: ProjectFollower;
  readonly #replay: PopupParts["replay"];
  #opened: Opened | undefined;

  constructor(stage: Stage, { typing, expander, outbox, follower, replay }: PopupParts) {
    this.#replay = replay;
    this.#stage = stage;
    this.#typing = typing;
    this.#expander = expander;
    this.#outbox = outbox;
    this.#follower = follower;
  }

  /** It wants them all along, and declines them while there is nothing to act on. */
  wantedKeys(): readonly KeyCombo[] {
    if (this.#opened === undefined) return [];
    return this.#opened.listing.isBrowsing ? [...POPUP_KEYS, ...SIDEBAR_KEYS] : POPUP_KEYS;
  }

  onInput(event: InputEvent): boolean {
    const opened = this.#opened;
    if (opened === undefined || event.type !== "key" || !event.intercepted) return false;
    if (!this.wantedKeys().some((combo) => sameCombo(combo, event.combo))) return false;
    const { listing } = opened;
    const { key } = event.combo;

    // With no window to show a choice in, only a whole key can be accepted.
    if (!this.#stage.presenter.available) {
      return key === "Tab" && this.#isCertain(listing) && this.#accept(opened, event.combo);
    }
    if (sameCombo(event.combo, REFRESH)) {
      listing.refresh();
      return true;
    }
    if (key === "Enter" && listing.isBrowsing && !listing.cursor.hasMoved) return false;
    if (key === "Tab" || key === "Enter") return this.#accept(opened, event.combo);

    const hasSidebar =
      listing.isBrowsing && listing.finder.categories().some(({ count }) => count > 0);
    if (listing.selected() === undefined && !hasSidebar) return false;
    if (key === "Escape") this.#typing.closePopup();
    else listing.move(key);
    return true;
  }

  /** Opens, updates or closes, to match the typing state machine. */
  sync(): void {
    const { prompting } = this.#typing;
    if (prompting === this.#opened?.prompting) return;
    if (prompting?.type !== this.#opened?.prompting?.type) this.#close()?.close();
    if (prompting === undefined) return;

    this.#opened ??= this.#open();
    this.#opened.prompting = prompting;
    if (prompting.type === "query") this.#opened.listing.search(prompting.query);
    else this.#opened.listing.offer(prompting.match);
    this.#paintSoon(this.#opened);
  }

  #open(): Opened {
    const { desktop, host } = this.#stage;
    const listing = new Listing(this.#stage, () => this.#paintSoon(opened));
    const opened: Opened = {
      listing,
      prompting: undefined,
      anchor: undefined,
      projectCheck: undefined,
      isPaintDue: false,
    };

    // A `cd` changes no title in many terminals, so the project is looked for again now.
    const check = this.#follower.check(desktop.focus()) ?? host.configLink.pending;
    if (check) listing.follow(check);
    opened.projectCheck = check?.then(async () => {
      await host.configLink.pending;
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
    if (opened) this.#stage.presenter.hidePopup();
    return opened?.listing;
  }

  /** A burst of keys is searched and painted once. */
  #paintSoon(opened: Opened): void {
    if (opened.isPaintDue) return;
    opened.isPaintDue = true;
    setImmediate(() => {
      opened.isPaintDue = false;
      const { presenter } = this.#stage;
      if (this.#opened !== opened || opened.anchor === undefined || !presenter.available) return;
      const view = opened.listing.changedView();
      if (view) presenter.showPopup(view, opened.anchor, (gesture) => this.#onGesture(gesture));
    });
  }

  #onGesture(gesture: PopupGesture): void {
    const opened = this.#opened;
    if (opened === undefined) return;
    if (gesture.type === "trust") this.#typing.closePopup();
    opened.listing.onGesture(gesture);
    if (gesture.type === "accept") this.#accept(opened, undefined);
    this.#catchUp();
  }

  /** What the controller does after each input, for a change that came some other way. */
  #catchUp(): void {
    this.sync();
    this.#outbox.flush();
    this.#stage.updateKeys();
  }

  /** No source that is still at work could put another item first. */
  #isCertain({ finder }: Listing): boolean {
    const { item, source } = finder.choices()[0]?.entry ?? {};
    return item?.key === finder.query.text && source?.loadsAtStart === true;
  }

  /** Tells whether there was, or may yet be, something to accept. */
  #accept(opened: Opened, key: KeyCombo | undefined): boolean {
    const { listing, prompting } = opened;
    const selected = rowFor(listing, key);
    const match = prompting?.type === "choice" ? prompting.match : undefined;
    const isDecided =
      match !== undefined ||
      listing.cursor.hasMoved ||
      (listing.finder.query.mode === "scopes" && listing.selected() !== undefined) ||
      !listing.finder.isLoading ||
      (listing.isBrowsing && selected !== undefined) ||
      (opened.projectCheck === undefined && this.#isCertain(listing));

    if (isDecided && selected?.continuation !== undefined) {
      this.#typing.continueWith(selected.continuation);
      return true;
    }
    if (isDecided && selected === undefined) return false;
    const claim = this.#typing.accept();
    if (claim === undefined) return false;

    this.#close();
    const choice = isDecided && selected ? selected : this.#settle(opened, claim, key);
    if (isDecided) listing.close();
    this.#expander.start({
      claim,
      choice,
      key,
      abbreviation: match?.typed,
      separator: match?.separator,
    });
    return true;
  }

  /** The item that a slower typist would have accepted with this key. */
  async #settle(
    { listing, projectCheck }: Opened,
    claim: Claim,
    key: KeyCombo | undefined,
  ): Promise<Choice | undefined> {
    const patience = sleep(SLOW_SOURCE_MS, undefined, { ref: false });
    await Promise.race([projectCheck, patience]);
    if (!this.#isCertain(listing)) {
      const settled = listing.finder.settled();
      await Promise.race([settled, patience]);
      if (rowFor(listing, key) === undefined) await settled;
    }
    const choice = rowFor(listing, key);
    listing.close();
    if (choice?.continuation === undefined) return choice;

    const followed = this.#typing.reopen(claim, choice.continuation);
    if (followed) {
      this.sync();
      followed.forEach((event) => this.#replay(event));
      this.#catchUp();
      return undefined;
    }
    // It is too late to keep the popup open, so the longer query is only typed.
    const text = this.#stage.host.configuration.trigger + choice.continuation;
    return { entry: { ...choice.entry, item: { key: choice.entry.item.key, text } } };
  }
}
