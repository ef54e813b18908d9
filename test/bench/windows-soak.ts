import { DRILL_SNIPPETS } from "../support/x11/typist.ts";
import { openEyes, openNotepad, openWordpad } from "../systems/windows/support/apps.ts";
import { startHost } from "../systems/windows/support/host.ts";
import { startWine } from "../systems/windows/support/wine.ts";
import { keepEveryCoreBusy, soakIn } from "./soak-in-apps.ts";

/** Notepad's text is changed through its own interface, and WordPad's by keys and a paste. */
const APPS = { Notepad: openNotepad, WordPad: openWordpad };

/** Expands under Wine, with `interval` ms between keys. */
export default async function soak(count = 1000, interval = 8) {
  const wine = await startWine();
  try {
    const eyes = await openEyes(wine);
    await startHost(wine, { "config.json": { snippets: DRILL_SNIPPETS } });
    keepEveryCoreBusy(wine.screen);
    const opening = (open) => async () => ({ view: await open(wine, eyes) });
    const apps = Object.entries(APPS).map(([name, open]) => [name, opening(open)]);
    const session = { ...wine.screen, name: "Wine" };
    return [await soakIn(session, { kind: "Windows", apps, count }, Number(interval))];
  } finally {
    await wine.stop();
  }
}
