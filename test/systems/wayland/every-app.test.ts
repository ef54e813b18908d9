import { describe, test } from "vitest";
import { everydayTrials } from "../trials.ts";
import { APPS } from "./support/apps.ts";
import { useApp, useSession } from "./support/desk.ts";
import { COMPOSITORS, lacksWayland } from "./support/session.ts";

describe.skipIf(lacksWayland).each(COMPOSITORS)("%s", (compositor) => {
  const desk = useSession(compositor);

  describe.each(Object.entries(APPS))("%s", (name, open) => {
    const isTerminal = /foot|xterm/.test(name);
    useApp(desk, open);
    if (!isTerminal)
      test("a field of one line", () =>
        desk.gives("A qem b qdivx", 'A dana@example b <div class="a">x</div>', {
          field: desk.app.entry,
        }));
    everydayTrials(desk.gives, { isBlind: isTerminal || name.includes("unread") });
  });
});
