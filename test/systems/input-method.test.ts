import { describe, expect, test } from "vitest";
import { FIELDS } from "../support/x11/chromium.ts";
import { until } from "../support/x11/waiting.ts";
import { openTextEditor } from "./apps/editors.ts";
import { openFirefox } from "./apps/firefox.ts";
import { startIBus, US_LAYOUT } from "./apps/ibus.ts";
import { lacksApps, useDesk } from "./desk.ts";

const EDITORS = {
  "GNOME Text Editor": openTextEditor,
  Firefox: async (screen, { env }) =>
    (await openFirefox(screen, { html: FIELDS, env })).field("#textarea"),
};

describe.skipIf(lacksApps).each(Object.entries(EDITORS))("%s with IBus", (name, open) => {
  let ibus;
  const desk = useDesk(async (screen) => open(screen, (ibus = await startIBus(screen))), {
    listens: true,
  });

  /**
   * Firefox loses letters by itself once it falls behind, so it gets time to show each. When it is
   * busy, it may show the start of a syllable only with the next key.
   */
  async function compose(keys) {
    for (const key of keys) {
      const before = await desk.app.text();
      await ibus.keyboard.type(key, 60);
      const hasChanged = async () => (await desk.app.text()) !== before;
      if (name === "Firefox") await until(hasChanged, "the letter", 3000).catch(() => {});
    }
  }

  test("in Hangul mode, the keys of an abbreviation change nothing", async () => {
    await desk.app.enter();
    await ibus.use("hangul");
    await compose("dkssudgktpdy qsig ");
    await expect.poll(desk.app.text).toBe("안녕하세요 ㅂ냫 ");
    await expect.poll(desk.notices).toMatch(/does not show what was typed[^]*Best regards/);
  });

  // GTK 4 loses the Enter that ends a syllable, with no Tabext too.
  if (name === "Firefox")
    test("the Enter that was held back for a word still reaches the app", async () => {
      await desk.app.enter();
      await ibus.use("hangul");
      await compose("qwd\n1");
      await expect.poll(desk.app.text).toBe("ㅂㅈㅇ\n1");
    });

  test("back on the US layout, it expands again", async () => {
    await ibus.use(US_LAYOUT);
    await desk.gives("a qem ok", "a dana@example ok");
  });

  test("doubled letters that wait behind an expansion all arrive", async () => {
    const behind = "aabbccddeeffgghhiijjkkll";
    await desk.gives("a qwd", "a qwd", { interval: 60 });
    // The Enter that ends a word is held back, so no key behind it reaches the app at this pace.
    await desk.screen.type(`\n${behind}`, 1);
    await expect.poll(desk.app.text).toBe(`a word\n${behind}`);
  });
});

describe.skipIf(lacksApps)("the palette with IBus", () => {
  let ibus;
  const desk = useDesk(
    async (screen) => {
      ibus = await startIBus(screen);
      return screen.openGtk();
    },
    {
      snippets: [
        { key: "안녕", expand: "hello in Korean" },
        { key: "안경", expand: "glasses" },
      ],
    },
  );

  test("searches for what the input method composes, and Enter ends the syllable first", async () => {
    const { screen, app } = desk;
    await ibus.use("hangul");
    await screen.press("ctrl+shift+slash");
    await screen.activate(await screen.findWindow("Tabext palette"));
    await screen.type("dkssud\n", 60);
    await expect.poll(() => app.text("entry")).toBe("hello in Korean");
  });
});
