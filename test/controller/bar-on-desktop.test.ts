import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";

// As a web page has it: indented, and with no-break spaces.
const PAGE = `
  <pre style="font: 16px monospace; margin: 90px 20px"><span id="snippet">    #popclip
    name:&nbsp;Shout
    javascript: return popclip.input.text.toUpperCase() + "!"
    after:&nbsp;paste-result</span></pre>
  <p contenteditable id="field" style="font: 16px monospace; margin: 20px">say <span id="word">hello</span> now</p>`;

const SLOW = `#popclip
name: Slow
regex: ^slow$
shell script: touch ~/started; until [ -e ~/go ]; do sleep 0.05; done; printf done
after: paste-result`;

const PAIR = `#popclip
name: Pair
regex: ^pair$
actions: [javascript: return "one", javascript: return "two"]
after: paste-result`;

describe.skipIf(lacks(...SCREEN_PACKAGES))("the bar on a real desktop", () => {
  let screen, user;

  beforeAll(async () => {
    screen = await startScreen();
    user = createUser({ "config.json": { settings: { action_order: ["Slow", "Pair", "Shout"] } } });
    for (const input of [SLOW, PAIR]) await user.output(["install", "-", "--yes"], { input });
    await user.start({ env: screen.env });
  });
  afterAll(async () => {
    await user?.remove();
    await screen?.stop();
  });

  const isShown = (title) =>
    screen.xdotool("search", "--onlyvisible", "--name", title).then(Boolean, () => false);

  async function clickFirstButton() {
    const { x, y, height } = await windowBounds(screen, "Tabext bar");
    await screen.click(x + 30, y + Math.round(height / 2));
  }

  function dragOver({ x, y, width, height }) {
    return screen.drag(
      { x: x + 1, y: y + 6 },
      { x: Math.round(x + width - 1), y: Math.round(y + height - 6) },
    );
  }

  async function selectInGtk(text) {
    const app = await screen.openGtk();
    await app.setText(text);
    const { x, y, height } = await app.bounds();
    await screen.click(x + 16, Math.round(y + height / 2), 2);
    await screen.findWindow("Tabext bar");
    return app;
  }

  it("pastes a slow result nowhere once the focus has moved, and shows it instead", async () => {
    const app = await selectInGtk("slow");
    await clickFirstButton();
    await expect.poll(() => existsSync(join(user.root, "started"))).toBe(true);
    await screen.copy("copied since");
    const other = await screen.openGtk();
    writeFileSync(join(user.root, "go"), "");
    await screen.findWindow("Tabext notices");
    expect([await app.text(), await other.text()]).toEqual(["slow", ""]);
    expect(await screen.clipboard()).toBe("copied since");
    app.close();
    other.close();
  });

  it("installs YAML that is dragged over in Chromium, whose action then replaces a word", async () => {
    const browser = await screen.openChromium({ html: PAGE });
    await screen.copy("kept");
    await dragOver(await browser.bounds("#snippet"));
    await clickFirstButton();
    const dialog = await screen.findWindow("Tabext dialog");
    await expect.poll(() => screen.xdotool("getactivewindow")).toBe(dialog);
    await screen.press("Tab", "Return");
    await expect.poll(() => user.output(["list"])).toContain("Shout");

    await screen.activate(browser.window);
    await dragOver(await browser.bounds("#word"));
    await screen.findWindow("Tabext bar");
    expect(await screen.xdotool("getactivewindow")).toBe(browser.window);
    expect(await screen.clipboard()).toBe("kept");
    await clickFirstButton();
    await expect.poll(() => browser.text("#field")).toMatch(/^say\sHELLO!\snow$/);
    await browser.close();
  });

  it("goes away when the user types, and the key reaches the app", async () => {
    const app = await selectInGtk("word");
    await screen.type("x");
    await expect.poll(() => isShown("Tabext bar")).toBe(false);
    await expect.poll(() => app.text()).toBe("x");
    app.close();
  });

  it("opens on its hotkey, and takes the arrows and Enter", async () => {
    // Keys are grabbed on the window in front. A bar there shows that Tabext has followed.
    const app = await selectInGtk("pair");
    await screen.press("End");
    await expect.poll(() => isShown("Tabext bar")).toBe(false);
    // The hotkey comes before a busy app has selected anything.
    app.child.kill("SIGSTOP");
    await screen.press("ctrl+a", "ctrl+alt+a");
    await sleep(200);
    app.child.kill("SIGCONT");
    await screen.findWindow("Tabext bar");
    await screen.press("Right", "Return");
    await expect.poll(() => app.text()).toBe("two");
    app.close();
  });
});
