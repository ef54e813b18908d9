import { afterAll, beforeAll, expect } from "vitest";
import { SNIPPETS } from "../../desk.ts";
import { openEyes } from "./apps.ts";
import { startHost } from "./host.ts";
import { startWine } from "./wine.ts";

/** Gives a suite a Wine of its own with Tabext in it. `prepare` may give another command for that. */
export function useWineDesk({ snippets = [], settings, files, prepare } = {}) {
  const desk = {
    /** Types into the emptied field, where "\b" is Backspace, and expects this text. */
    async gives(keys, expected, { field = desk.app, interval } = {}) {
      await field.enter();
      await desk.screen.type(keys, interval);
      await desk.shows(expected, field);
    },
    shows: (expected, field = desk.app) => expect.poll(field.text).toEqual(expected),
    /** The bounds of a painted panel that is on show. */
    panel: async (kind) =>
      (await desk.eyes.windows()).find(({ title }) => title === `Tabext ${kind}`),
  };
  beforeAll(async () => {
    desk.wine = await startWine();
    desk.screen = desk.wine.screen;
    const command = await prepare?.(desk.wine);
    desk.eyes = await openEyes(desk.wine);
    const config = { settings, snippets: [...SNIPPETS, ...snippets] };
    desk.host = await startHost(desk.wine, { "config.json": config, ...files }, command);
  });
  afterAll(() => desk.wine?.stop());
  return desk;
}
