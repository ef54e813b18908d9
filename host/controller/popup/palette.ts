import type { Choice } from "../../engine/popup/results.ts";
import type { Typing } from "../../engine/typing/typing.ts";
import type { Desk } from "../desk.ts";
import type { Expander } from "../expander.ts";
import type { KeyboardLoan } from "../keyboard-loan.ts";
import type { PaletteGesture } from "../presenter.ts";
import { Listing, type ListingParts } from "./listing.ts";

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

/** Shows the palette until the user picks an item or leaves. It has a search field of its own. */
async function pickFromPalette(desk: Desk, parts: ListingParts): Promise<Picked | undefined> {
  const { presenter } = desk;
  let isOpen = true;
  let finish: (picked: Picked | undefined) => void;
  const picking = new Promise<Picked | undefined>((resolve) => (finish = resolve));

  const listing = new Listing(desk, parts, paint);

  function paint(): void {
    const view = isOpen && listing.changedView();
    if (view) presenter.showPalette(view, desk.inbox.gesture(onGesture));
  }

  function search(typed: string): void {
    listing.search(typed);
    paint();
  }

  async function accept(): Promise<void> {
    if (!listing.cursor.hasMoved && listing.selected() === undefined)
      await listing.finder.settled();
    const choice = listing.selected();
    if (choice?.continuation !== undefined) search(choice.continuation);
    else if (choice) finish({ choice, query: listing.finder.typed });
  }

  function onGesture(gesture: PaletteGesture): void {
    if (gesture.type === "dismiss") return finish(undefined);
    if (gesture.type === "query") return search(gesture.text);
    if (gesture.type === "key") {
      return gesture.key === "Enter" || gesture.key === "Tab"
        ? void accept()
        : listing.move(gesture.key);
    }
    listing.onGesture(gesture);
    if (gesture.type === "accept") void accept();
  }

  search("");
  const picked = await picking;
  isOpen = false;
  listing.close();
  await presenter.hidePalette();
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
