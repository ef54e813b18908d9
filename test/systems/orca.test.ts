import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { ScreenReader } from "../../host/desktop/linux/screen-reader/screen-reader.ts";
import { processTree } from "../support/process-tree.ts";
import { startScreen, until } from "../support/x11.ts";
import { ENDLESS, openOrca } from "./apps/orca.ts";
import { lacksApps, useDesk } from "./desk.ts";

describe.skipIf(lacksApps)("Orca, while a GTK field has the focus", () => {
  let screen, spoken, app, reader;
  const hears = (text) => until(() => spoken().includes(text), `Orca to say ${text}`);

  beforeAll(async () => {
    // However slow the machine, the row before counts as still being spoken.
    vi.useFakeTimers({ toFake: ["performance"] });
    screen = await startScreen();
    spoken = await openOrca(screen);
    app = await screen.openGtk();
    await hears(`${app.title} frame.\ntext`);
    reader = new ScreenReader(screen.env);
  });
  afterAll(async () => {
    vi.useRealTimers();
    reader?.stop();
    await screen.stop();
  });

  test("speaks each row once, and with no word of its own", async () => {
    reader.say("sig, Email signature, 1 of 12");
    await hears("Email signature");
    reader.say("Bold");
    await hears("Bold");
    const rows = spoken().slice(spoken().lastIndexOf("\n", spoken().indexOf("sig")));
    expect(rows.match(/\w+/g).join(" ")).toBe("sig Email signature 1 of 12 Bold");
  });

  test("cuts a row off for the next one, and when the panel closes", async () => {
    reader.say(`first ${ENDLESS} row`);
    await hears(`first ${ENDLESS} row`);
    reader.say(`second ${ENDLESS} row`);
    await hears(`second ${ENDLESS} row`);
    const isSpeaking = () =>
      processTree(process.pid).some(({ command }) => command.includes(ENDLESS));
    expect(isSpeaking()).toBe(true);
    reader.hush();
    await expect.poll(isSpeaking).toBe(false);
  });

  test("goes on reading the field", async () => {
    await app.setText("harbour road");
    reader.say("one more row");
    await hears("one more row");
    await screen.press("Home", "shift+End");
    await expect.poll(spoken).toMatch(/one more row.*harbour road/s);
    expect(await app.blurs()).toBe(0);
  });
});

describe.skipIf(lacksApps)("Orca, with the whole of Tabext", () => {
  let spoken;
  const desk = useDesk((screen) => screen.openGtk(), {
    prepare: async (screen) => (spoken = await openOrca(screen)),
  });

  test("reads the popup's highlighted row, and the next on Down", async () => {
    await desk.app.focus("entry");
    await desk.screen.type(";;", 200);
    await expect.poll(spoken).toMatch(/email.* 1 of \d+/);
    await desk.screen.press("Down");
    await expect.poll(spoken).toMatch(/signature.* 2 of \d+/);
  });
});
