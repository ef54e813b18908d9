import { afterAll, beforeAll, expect } from "vitest";
import { SYSTEMS_PACKAGES } from "../../.scripts/system-packages.mjs";
import { hearAnnouncements } from "../support/announcements.ts";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { startScreen } from "../support/x11.ts";

export const lacksApps = lacks(...SYSTEMS_PACKAGES);

export const CODE = `if (i) { run --save "x" (c) 1/2 i ['a`;

export const SNIPPETS = [
  { key: "email", abbreviation: "qem", expand: "dana@example" },
  { key: "signature", abbreviation: "qsig", expand: "Best regards\nDana" },
  { key: "div", abbreviation: "qdiv", expand: '<div class="a">{cursor}</div>' },
  { key: "block", abbreviation: "qblk", expand: "Begin 🙂\nIn {cursor}🙂\nEnd" },
  { key: "code", abbreviation: "qcode", expand: CODE },
  { key: "hi", abbreviation: "qhi", expand: "Hi {fill:Name}, thanks for writing." },
  { key: "word", abbreviation: "qwd", expand: "word", word_boundary: true },
];

const POPUP_SPEECH = /, \d+ of \d+$|No matches$/;

export const today = () => new Date().toISOString().slice(0, 10);

/**
 * Gives a suite a screen of its own with Tabext on it, and the app that `open` opens there.
 * `prepare` runs before Tabext starts, and may add to the screen's `env`.
 */
export function useDesk(open, { snippets = [], settings, size, prepare, listens } = {}) {
  const desk = {
    /** Types into the emptied field, where "\b" is Backspace, and expects this text. */
    async gives(keys, expected, { field = desk.app, interval } = {}) {
      await field.enter();
      await (field.type ?? desk.screen.type)(keys, interval);
      await field.commit?.();
      await expect.poll(field.text).toEqual(expected);
    },
    /** All the notices so far, as a screen reader got them. The suite must ask for `listens`. */
    notices: () =>
      desk.heard
        .texts()
        .filter((text) => !POPUP_SPEECH.test(text))
        .join("\n"),
  };
  beforeAll(async () => {
    desk.user = createUser({ "config.json": { settings, snippets: [...SNIPPETS, ...snippets] } });
    desk.screen = await startScreen({ size });
    await prepare?.(desk.screen);
    if (listens) desk.heard = await hearAnnouncements(desk.screen);
    desk.host = await desk.user.start({ env: desk.screen.env });
    desk.app = await open(desk.screen);
  });
  afterAll(async () => {
    await desk.user.remove();
    await desk.screen.stop();
  });
  return desk;
}
