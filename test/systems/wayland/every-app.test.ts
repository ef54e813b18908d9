import { describe } from "vitest";
import { everydayTrials } from "../trials.ts";
import { APPS } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { COMPOSITORS, lacksWayland } from "./support/session.ts";

describe.skipIf(lacksWayland).each(COMPOSITORS)("%s", (compositor) => {
  const desk = useSession(compositor);

  describe.each(Object.entries(APPS))("%s", (name, open) => {
    useApp(desk, open);
    everydayTrials(desk.gives, { isBlind: /foot|xterm|unread/.test(name) });
  });
});
