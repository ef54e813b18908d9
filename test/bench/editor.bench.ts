import { within } from "../../host/base/time-limits.ts";
import { launchBrowser } from "../support/browser.ts";
import { timeOf, userWithLibrary } from "./library.ts";

const GIVE_UP_MS = 30_000;

function row(what, time, target) {
  return { what, measured: `${Math.round(time)} ms`, target: `${target} ms`, met: time <= target };
}

const median = (times) => times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];

/** From an event in the page to the frame that shows `text`. Playwright's own waits back off. */
async function timeInPage(frame, event, selector, text, act) {
  const timer = await frame.evaluateHandle(
    ([event, selector, text]) => ({
      done: new Promise((resolve) => {
        function onEvent({ timeStamp }) {
          const check = () => {
            const isShown = document.querySelector(selector)?.textContent === text;
            if (isShown) resolve(performance.now() - timeStamp);
            else requestAnimationFrame(check);
          };
          requestAnimationFrame(check);
        }
        addEventListener(event, onEvent, { once: true, capture: true });
      }),
    }),
    [event, selector, text],
  );
  await act();
  const time = await within(
    GIVE_UP_MS,
    timer.evaluate(({ done }) => done),
  );
  if (time !== undefined) return time;
  throw new Error(`"${text}" never showed. The page says: ${await frame.innerText("body")}`);
}

async function timeEditor(browser, count) {
  const user = userWithLibrary(count);
  const page = await browser.newPage();
  try {
    await page.goto((await user.start()).url);
    const link = page.getByRole("navigation").getByRole("button", { name: "Snippets" });
    await link.waitFor();
    const open = await timeOf(async () => {
      await link.click();
      await page.frameLocator("iframe").locator(".list-row").first().waitFor();
    });
    const frame = await (await page.$("iframe")).contentFrame();
    const [searches, saves] = [[], []];
    // These numbers are part of no other.
    for (let number = count - 7; number < count; number++) {
      const search = () => frame.getByLabel("Search snippets").fill(`snippet ${number}.`);
      searches.push(
        await timeInPage(frame, "input", ".list-row .title", `Snippet ${number}`, search),
      );
    }
    await frame.locator(".list-row").first().click();
    for (let round = 0; round < 5; round++) {
      await frame.getByLabel("Content", { exact: true }).fill(`Change ${round}`);
      const save = () => page.keyboard.press("Control+s");
      saves.push(await timeInPage(frame, "keydown", ".footer [role=status]", "Saved", save));
    }
    return { open, search: median(searches), save: median(saves) };
  } finally {
    await page.close();
    await user.remove();
  }
}

export default async function measureEditor() {
  const browser = await launchBrowser();
  try {
    const [small, large] = [await timeEditor(browser, 10_000), await timeEditor(browser, 100_000)];
    return Object.entries({ open: 1000, search: 100, save: 500 }).flatMap(([step, target]) => [
      row(`editor with 10,000 snippets: ${step}`, small[step], target),
      row(`editor with 100,000 snippets: ${step}`, large[step], Math.round(small[step] * 10)),
    ]);
  } finally {
    await browser.close();
  }
}
