import { beforeAll, describe } from "vitest";
import { everydayTrials } from "../trials.ts";
import { openNotepad, openWordpad } from "./support/apps.ts";
import { useWineDesk } from "./support/desk.ts";
import { lacksWine } from "./support/wine.ts";

const SETUPS = [
  ["Notepad, by pasting", openNotepad, { insert: "paste" }],
  ["Notepad, by typing", openNotepad, { insert: "type" }],
  ["WordPad", openWordpad, {}],
];

describe.skipIf(lacksWine).each(SETUPS)("%s", (_name, open, settings) => {
  const desk = useWineDesk({ settings });
  beforeAll(async () => {
    desk.app = await open(desk.wine, desk.eyes);
  });

  everydayTrials(desk.gives, { isBlind: false });
});
