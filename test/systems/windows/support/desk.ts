import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { TABEXT, writeFiles } from "../../../support/home.ts";
import { until } from "../../../support/x11/waiting.ts";
import { SNIPPETS } from "../../desk.ts";
import { openEyes } from "./apps.ts";
import { startWine } from "./wine.ts";

/** Starts Tabext in Wine, with a home that has these files. Gives what it has printed so far. */
export async function startHost(wine, files, command = [wine.node, wine.pathOf(TABEXT)]) {
  const home = writeFiles(join(wine.driveC, "Tabext home"), files);
  const env = { TABEXT_HOME: wine.pathOf(home), TZ: "UTC" };
  const { stdout, stderr, ended } = wine.launch(command[0], [...command.slice(1), "start"], {
    env,
  });
  const log = () => stdout() + stderr();
  let hasEnded = false;
  void ended.then(() => (hasEnded = true));
  await until(() => hasEnded || /ready at/.test(stdout()), "Tabext to start");
  if (hasEnded) throw new Error(`The host ended early:\n${log()}`);
  const { pid } = JSON.parse(readFileSync(join(home, "running.json"), "utf8"));
  return { home, env, log, ended, pid };
}

/** Gives a suite a Wine of its own with Tabext in it. `prepare` may give another command for that. */
export function useWineDesk({ snippets = [], settings, files, prepare } = {}) {
  const desk = {
    /** Types into the emptied field, where "\b" is Backspace, and expects this text. */
    async gives(keys, expected, { field = desk.app, interval } = {}) {
      await field.enter();
      await desk.screen.type(keys, interval);
      await expect.poll(field.text).toEqual(expected);
    },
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
