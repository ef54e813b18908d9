import { delimiter } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { createUser } from "../../../support/home.ts";
import { withoutKeyring } from "../../../support/no-keyring.ts";
import { SNIPPETS } from "../../desk.ts";
import { startSession } from "./session.ts";

/** Gives a suite a session of its own, with Tabext running in it unless `starts` is false. */
export function useSession(
  name,
  { snippets = [], settings, files, starts = true, ...options } = {},
) {
  const desk = {
    async start(env) {
      desk.host = await desk.user.start({ env: { ...desk.session.env, ...env } });
    },
    async doctor(...flags) {
      const { env } = desk.session;
      const PATH = [withoutKeyring(desk.user).PATH, env.PATH].join(delimiter);
      const { code, stdout } = await desk.user.run(["doctor", ...flags], { env: { ...env, PATH } });
      expect(code, stdout).toBe(0);
      return stdout;
    },
    shows: (field, expected) => expect.poll(field.text).toEqual(expected),
    /** Types into the emptied field, where "\b" is Backspace, and expects this text. */
    async gives(keys, expected, { field = desk.app.view, interval } = {}) {
      await field.enter();
      await desk.session.type(keys, interval);
      await desk.shows(field, expected);
    },
  };
  beforeAll(async () => {
    desk.user = createUser({
      "config.json": { settings, snippets: [...SNIPPETS, ...snippets] },
      ...files,
    });
    desk.session = await startSession(name, options);
    if (starts) await desk.start();
  });
  afterAll(async () => {
    await desk.user.remove();
    await desk.session?.stop();
  });
  return desk;
}

/** Gives a suite an app as `desk.app`, in front. */
export function useApp(desk, open) {
  beforeAll(async () => {
    desk.app = await open(desk.session);
  });
  afterAll(() => desk.app.close());
}
