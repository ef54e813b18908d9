import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, withLibrary } from "./support/library.ts";
import { answerPath, editorIn, useWindows } from "./support/window.ts";

const times = (count, make) => Array.from({ length: count }, (_, number) => make(number));

/** Whether all of an element's text can be seen, in it and in what holds it. */
const isWhole = (element) =>
  new Promise((resolve) => {
    const fits = element.scrollWidth <= element.clientWidth;
    new IntersectionObserver(([{ intersectionRatio }]) =>
      resolve(fits && intersectionRatio > 0.99),
    ).observe(element);
  });

describe.skipIf(lacks("chromium"))("titles in the editor", () => {
  const openWindow = useWindows();

  test("are whole in a window of any size", async () => {
    const deleted = times(1200, (n) => ({ key: `k${n}`, expand: "", deleted_at: daysAgo(1) }));
    const user = testUser(withLibrary(deleted));
    const matches = times(20, (n) => [
      { trigger: `:i${n}`, image_path: "a.png" },
      { trigger: `:w${n}`, replace: "text", left_word: true },
    ]);
    const folder = user.folder("espanso", { "base.yml": { matches: matches.flat() } });
    const { page, frame, button, shelf } = await editorIn(await openWindow(user));

    async function expectWhole(locator) {
      for (const [width, height] of [
        [1120, 720],
        [1000, 640],
        [720, 480],
      ]) {
        await page.setViewportSize({ width, height });
        for (const each of await locator.all())
          await expect.poll(() => each.evaluate(isWhole)).toBe(true);
      }
    }

    await shelf("Recently Deleted").click();
    await button("Select all").click();
    const titles = frame.getByText("Recently Deleted", { exact: true });
    expect(await titles.count()).toBe(2);
    await expectWhole(titles);

    await button("Import…").click();
    await answerPath(page, join(folder, "base.yml"));
    await frame.getByText("behave differently").waitFor();
    await expectWhole(frame.getByRole("heading", { name: "Imported 20 snippets" }));
    await expectWhole(button("Done"));
  });
});
