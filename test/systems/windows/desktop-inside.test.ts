// The suites of test/windows/desktop run inside Wine. Their hands are out here, on the X server.
import { describe, expect, test } from "vitest";
import { TABEXT } from "../../support/home.ts";
import { openEyes, openFields, openNotepad, scriptPath } from "./support/apps.ts";
import { setHandler } from "./support/browser.ts";
import { serveCalls } from "./support/calls.ts";
import { expectToPassInWine } from "./support/inner-suites.ts";
import { lacksWine, startWine } from "./support/wine.ts";

async function withHands(wine, work) {
  const { screen } = wine;
  const eyes = await openEyes(wine);
  const fields = { ...(await openFields(wine, eyes)), notepad: await openNotepad(wine, eyes) };
  const hands = await serveCalls({
    type: screen.type,
    press: screen.press,
    xdotool: screen.xdotool,
    activate: async (title) => screen.activate(await screen.findWindow(title)),
    enter: (name, text) => fields[name].enter(text),
    text: (name) => fields[name].text(),
    bounds: (name) => fields[name],
    click: (name, x, y, times) => screen.click(fields[name].x + x, fields[name].y + y, times),
    async dragOver(name, characters) {
      const { window, x, y } = fields[name];
      const width = await eyes.leftOfCharacter(window, characters);
      await screen.drag({ x: x + 3, y: y + 10 }, { x: x + width + 2, y: y + 10 });
    },
    eyes: (name, ...args) => eyes[name](...args),
    setHandler: (scheme, command) => setHandler(wine, scheme, command),
  });
  await work({ env: { TABEXT_HANDS: String(hands.port) } }).finally(hands.close);
}

describe.skipIf(lacksWine)("inside Wine", () => {
  async function inNewWine(work, prepare) {
    const wine = await startWine();
    try {
      await prepare?.(wine);
      await work(wine);
    } finally {
      await wine.stop();
    }
  }

  const passes = (file, prepare) =>
    inNewWine(
      (wine) =>
        withHands(wine, (options) =>
          expectToPassInWine(wine, [`test/windows/desktop/${file}.test.ts`], options),
        ),
      prepare,
    );

  test("the desktop keeps the contract", () => passes("contract"));

  test("the desktop's own parts work", () => passes("parts"));

  test("a German layout is heard", () => passes("german", ({ screen }) => screen.setLayout("de")));

  test("a scale of 150% is known", () =>
    passes("scaled", async (wine) => {
      const key = String.raw`HKCU\Control Panel\Desktop`;
      await wine.run("reg", ["add", key, "/v", "LogPixels", "/t", "REG_DWORD", "/d", "144", "/f"]);
    }));

  test("the self-test passes, in the user's browser", () =>
    inNewWine(async (wine) => {
      await setHandler(
        wine,
        "http",
        `"${wine.node}" --no-warnings "${scriptPath(wine, "probe-browser.ts")}" "%1"`,
      );
      const args = [wine.pathOf(TABEXT), "doctor", "--self-test", "--json"];
      const { code, stdout } = await wine.run(wine.node, args);
      const { capabilities } = JSON.parse(stdout);
      const trials = capabilities.slice(
        capabilities.findLastIndex(({ name }) => name === "Setup") + 1,
      );
      expect(trials.filter(({ works }) => !works)).toEqual([]);
      expect(trials.map(({ name }) => name)).toContain("Password fields");
      expect(code).toBe(0);
    }));
});
