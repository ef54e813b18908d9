import type { KeyCombo } from "../../engine/input.ts";
import type { Choice } from "../../engine/popup/results.ts";
import {
  fieldWith,
  pressIn,
  type SearchField,
  selectionOf,
  typeInto,
} from "../../engine/popup/search-field.ts";
import type { PopupView } from "../../engine/popup/view.ts";
import type { Typing } from "../../engine/typing/typing.ts";
import type { Desk } from "../desk.ts";
import type { Expander } from "../expander.ts";
import type { KeyboardLoan } from "../keyboard-loan.ts";
import type { PaletteGesture } from "../presenter.ts";
import { reportFailure } from "../setbacks.ts";
import { Listing, type ListingParts } from "./listing.ts";

const LIST_KEYS = ["Up", "Down", "PageUp", "PageDown"];
const SIDEBAR_KEYS = ["Left", "Right"];

interface PaletteParts extends ListingParts {
  typing: Typing;
  loan: KeyboardLoan;
  expander: Expander;
}

interface Picked {
  choice: Choice;
  /** What stood in its search field. */
  query: string;
}

function clipboardCommandOf({ key, control, meta, shift }: KeyCombo): "c" | "x" | "v" | undefined {
  if (key === "Insert" && shift) return "v";
  return (control || meta) && (key === "c" || key === "x" || key === "v") ? key : undefined;
}

function isDismissal(gesture: PaletteGesture): boolean {
  const input = gesture.type === "typed" ? gesture.input : undefined;
  return gesture.type === "dismiss" || (input?.type === "key" && input.combo.key === "Escape");
}

/** The palette while it is open. It has a search field of its own. */
class Palette {
  /** Nothing if the user leaves. */
  readonly picked: Promise<Picked | undefined>;
  readonly #desk: Desk;
  readonly #listing: Listing;
  #finish: (picked: Picked | undefined) => void = () => undefined;
  #field = fieldWith("");
  #shown: { view: PopupView; field: SearchField } | undefined;
  #isOpen = true;
  /** What comes while a paste or an accepting key waits, and belongs behind it. */
  #held: PaletteGesture[] | undefined;

  constructor(desk: Desk, parts: ListingParts) {
    this.#desk = desk;
    this.#listing = new Listing(desk, parts, () => this.#paint());
    this.picked = new Promise((resolve) => (this.#finish = resolve));
    this.#listing.search("");
    this.#paint();
  }

  close(): Promise<void> {
    this.#listing.close();
    return this.#desk.presenter.hidePalette();
  }

  #paint(): void {
    if (!this.#isOpen) return;
    const { presenter, inbox } = this.#desk;
    const [view, field] = [this.#listing.changedView() ?? this.#shown?.view, this.#field];
    if (!view || (view === this.#shown?.view && field === this.#shown.field)) return;
    this.#shown = { view, field };
    presenter.showPalette(
      { ...view, field },
      inbox.gesture((gesture) => this.#onGesture(gesture)),
    );
  }

  #edit(field: SearchField): void {
    const isOtherText = field.text !== this.#field.text;
    this.#field = field;
    if (isOtherText) this.#listing.search(field.text);
    this.#paint();
  }

  /** A fast typist gets the row that a slow one would have seen. */
  #accept(): void {
    const listing = this.#listing;
    const { finder } = listing;
    const take = (): void => {
      const choice = listing.selected();
      if (choice?.continuation !== undefined) this.#edit(fieldWith(choice.continuation));
      else if (choice) this.#end({ choice, query: finder.typed });
    };
    if (listing.selected()) return take();
    const hasRow = finder.ranked().then(() => (listing.selected() ? undefined : finder.settled()));
    this.#waitFor(hasRow, take);
  }

  #end(picked: Picked | undefined): void {
    this.#isOpen = false;
    this.#finish(picked);
  }

  #onGesture(gesture: PaletteGesture): void {
    if (!this.#isOpen) return;
    if (isDismissal(gesture)) return this.#end(undefined);
    if (this.#held) return void this.#held.push(gesture);
    if (gesture.type === "caret") return this.#edit(fieldWith(this.#field.text, gesture.offset));
    if (gesture.type === "composing")
      return this.#edit({ ...this.#field, composing: gesture.text });
    if (gesture.type !== "typed") {
      if (gesture.type !== "dismiss") this.#listing.onGesture(gesture);
      if (gesture.type === "accept") this.#accept();
    } else if (gesture.input.type === "text") {
      this.#edit(typeInto(this.#field, gesture.input.text));
    } else {
      this.#onKey(gesture.input.combo);
    }
  }

  #onKey(combo: KeyCombo): void {
    const { key } = combo;
    const movesInList =
      LIST_KEYS.includes(key) || (SIDEBAR_KEYS.includes(key) && this.#field.text === "");
    const command = clipboardCommandOf(combo);
    if (key === "Enter" || key === "Tab") this.#accept();
    else if (movesInList) this.#listing.move(key);
    else if (command === "v") this.#paste();
    else if (command) this.#copy(command === "x");
    else this.#edit(pressIn(this.#field, combo));
  }

  #copy(cuts: boolean): void {
    const text = this.#field.text.slice(...selectionOf(this.#field));
    if (text === "") return;
    const done = (): void => void (cuts && this.#edit(typeInto(this.#field, "")));
    this.#waitFor(this.#desk.desktop.writeClipboard({ text }), done);
  }

  #paste(): void {
    const done = ({ text }: { text: string }): void => this.#edit(typeInto(this.#field, text));
    this.#waitFor(this.#desk.desktop.readClipboard(), done);
  }

  #waitFor<Value>(work: Promise<Value>, done: (value: Value) => void): void {
    const waiting: PaletteGesture[] = (this.#held = []);
    const goOn = (): void => {
      this.#held = undefined;
      for (const gesture of waiting) this.#onGesture(gesture);
    };
    const finish = (value: Value): void => {
      if (this.#isOpen) done(value);
      goOn();
    };
    this.#desk.inbox.when(work, finish, (error) => {
      reportFailure(this.#desk.presenter, error, { title: "Tabext" });
      goOn();
    });
  }
}

async function pickFromPalette(desk: Desk, parts: ListingParts): Promise<Picked | undefined> {
  const palette = new Palette(desk, parts);
  const picked = await palette.picked;
  await palette.close();
  return picked;
}

/** Inserts what the user picks, where the caret is now. */
export async function openPalette(desk: Desk, parts: PaletteParts): Promise<void> {
  const { typing, loan, expander } = parts;
  const claim = desk.presenter.available && desk.inbox.step(() => typing.claimCaret());
  if (!claim) return;
  const picking = loan.lend(() => pickFromPalette(desk, parts));
  desk.desktop.divertKeys?.("palette", picking);
  const picked = await picking;
  desk.inbox.step(() =>
    picked ? expander.start({ claim, query: picked.query }, picked.choice) : typing.release(claim),
  );
}
