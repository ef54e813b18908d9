import type { Choice } from "../../engine/popup/results.ts";
import type { PaletteGesture } from "../presenter.ts";
import type { Stage } from "../stage.ts";
import { Listing } from "./listing.ts";

interface Picked {
  choice: Choice;
  /** What stood in its search field. */
  query: string;
}

/** Shows the palette until the user picks an item or leaves. It has a search field of its own. */
export async function pickFromPalette(stage: Stage): Promise<Picked | undefined> {
  const { presenter } = stage;
  let isOpen = true;
  let finish: (picked: Picked | undefined) => void;
  const picking = new Promise<Picked | undefined>((resolve) => (finish = resolve));

  const listing = new Listing(stage, paint);

  function paint(): void {
    const view = isOpen && listing.changedView();
    if (view) presenter.showPalette(view, onGesture);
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
