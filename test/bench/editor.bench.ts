import { join } from "node:path";
import { launchBrowser } from "../support/browser.ts";
import { createUser } from "../support/home.ts";

function userWith(count) {
  const snippets = Array.from({ length: count }, (_, number) => ({
    id: `id${number}`,
    key: `key${number}`,
    label: `Snippet ${number}`,
    abbreviation: `;a${number};`,
    expand: `This is the text of snippet ${number}.`,
  }));
  const library = { version: 1, categories: [], snippets };
  return createUser({ "data/org.tabext.snippets/files/library.json": library });
}

async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

function row(what, time, target) {
  return { what, measured: `${Math.round(time)} ms`, target: `${target} ms`, met: time <= target };
}

async function measureEditor() {
  const user = userWith(10_000);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto((await user.start()).url);
    const link = page.getByRole("navigation").getByRole("button", { name: "Snippets" });
    await link.waitFor();
    const frame = page.frameLocator("iframe");
    const open = await timed(async () => {
      await link.click();
      await frame.locator(".list-row").first().waitFor();
    });
    const search = await timed(async () => {
      await frame.getByLabel("Search snippets").fill("snippet 9876.");
      await frame.getByText("Snippet 9876", { exact: true }).waitFor();
    });
    await frame.locator(".list-row").click();
    await frame.getByLabel("Content", { exact: true }).fill("Changed");
    const save = await timed(async () => {
      await page.keyboard.press("Control+s");
      await frame.getByText("Saved", { exact: true }).waitFor();
    });
    return [
      row("editor with 10,000 snippets: open", open, 1000),
      row("editor with 10,000 snippets: search", search, 100),
      row("editor with 10,000 snippets: save", save, 500),
    ];
  } finally {
    await browser.close();
    await user.remove();
  }
}

/** Sends a library from one home, and receives it in another. */
async function timeSync(count) {
  const users = [userWith(count), createUser()];
  const folder = join(users[0].root, "shared");
  try {
    return await timed(async () => {
      for (const user of users) await user.output(["sync", folder]);
    });
  } finally {
    await Promise.all(users.map((user) => user.remove()));
  }
}

export default async function benchmarkEditorAndSync() {
  const [small, large] = [await timeSync(10_000), await timeSync(100_000)];
  const what = `sync of 100,000 snippets to a second home (10,000: ${Math.round(small)} ms)`;
  return [...(await measureEditor()), row(what, large, Math.round(small * 10))];
}
