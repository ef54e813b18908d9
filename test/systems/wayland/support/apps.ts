// Each app is maximised, and has the focus as the newest window. It gives fields with `text()`,
// `enter()`, which empties one and puts the caret there, and `corner()`, its place on the screen.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sourcePath } from "../../../../host/os/paths.ts";
import { FIELDS, launchChromium } from "../../../support/x11/chromium.ts";
import { callsTo } from "../../../support/x11/json-calls.ts";
import { until } from "../../../support/x11/waiting.ts";
import { launchFirefox } from "../../apps/firefox.ts";

/** Tabext takes a caret that moves by itself, this long after the last key, for a click. */
const QUIET_MS = 300;

const here = (name) => sourcePath("test/systems/wayland/support", name);
let opened = 0;

async function end(child) {
  process.kill(-child.pid, "SIGKILL");
  await once(child, "close");
}

/** Whatever bar the desktop has lies above the window. */
const cornerOn = (session, { x, y, windowHeight }) => ({ x, y: y + session.height - windowHeight });

async function openFields(session, program, args, env) {
  const title = `Fields ${++opened}`;
  const child = session.launchInRoot(program, [...args, title], { env });
  const call = callsTo(child);
  const field = (name) => ({
    text: () => call("text", name),
    corner: async () => cornerOn(session, await call("bounds", name)),
    focus: () => until(() => call("focus", name), `the focus in ${name}`),
    async enter(text = "") {
      if (name !== "button") await call("setText", name, text);
      await this.focus();
      await session.press("End");
      await sleep(QUIET_MS);
    },
  });
  await field("view").focus();
  const fields = Object.fromEntries(
    ["view", "entry", "password", "button"].map((name) => [name, field(name)]),
  );
  return { ...fields, title, call, close: () => end(child) };
}

export const openGtk = (session, version = 3, env = {}) =>
  openFields(session, "gjs", ["-m", here("fields-app.js"), String(version)], env);

async function pageOn(session, evaluate) {
  const field = (selector) => ({
    text: () => evaluate(selector, (element) => element.value ?? element.innerText),
    html: () => evaluate(selector, (element) => element.innerHTML),
    corner: async () =>
      cornerOn(
        session,
        await evaluate(selector, (element) => {
          const { x, y } = element.getBoundingClientRect();
          return { x, y, windowHeight: innerHeight };
        }),
      ),
    async enter() {
      await evaluate(
        selector,
        (element) => void (element["value" in element ? "value" : "textContent"] = ""),
      );
      // Only a real click is sure to leave the address bar.
      await until(async () => {
        const { x, y } = await this.corner();
        await session.click(x + 400, y + 10);
        await sleep(QUIET_MS);
        return evaluate(
          selector,
          (element) => document.hasFocus() && document.activeElement === element,
        );
      }, `the focus in ${selector}`);
    },
  });
  await until(() => evaluate("body", () => innerWidth > 1200), "a maximised browser");
  return {
    view: field("#textarea"),
    entry: field("#input"),
    rich: field("#editable"),
    password: field("#password"),
  };
}

export async function openChromium(session, env = { ACCESSIBILITY_ENABLED: "1" }) {
  const args = ["--ozone-platform=wayland", "--start-maximized"];
  const { browser, page } = await launchChromium(session, { args, env });
  const cdp = await page.context().newCDPSession(page);
  const { windowId } = await cdp.send("Browser.getWindowForTarget");
  await cdp.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "maximized" } });
  const fields = await pageOn(session, (selector, use) => page.$eval(selector, use));
  return { ...fields, close: () => browser.close() };
}

async function openFirefox(session) {
  const files = {
    "xulstore.json": {
      "chrome://browser/content/browser.xhtml": { "main-window": { sizemode: "maximized" } },
    },
  };
  const { child, evaluate } = await launchFirefox(session, {
    html: FIELDS,
    files,
    env: { MOZ_ENABLE_WAYLAND: "1" },
  });
  return { ...(await pageOn(session, evaluate)), close: () => end(child) };
}

/** A terminal with a line editor whose text can be read. */
async function openTerminal(session, launch) {
  const file = join(session.folder, `terminal-${++opened}.txt`);
  const child = launch([sourcePath("test/support/x11/line-editor.mjs"), file]);
  await until(() => existsSync(file), "the line editor");
  const text = async () => readFileSync(file, "utf8");
  async function enter() {
    const shows = (wanted) =>
      until(async () => wanted.test(await text()), "a key", 1000).catch(() => false);
    await until(() => session.type("0").then(() => shows(/0/)), "the terminal to take keys");
    await until(() => session.press("ctrl+u").then(() => shows(/^$/)), "an empty line");
  }
  return { view: { text, enter }, close: () => end(child) };
}

export const openFoot = (session) =>
  openTerminal(session, (editor) => session.launchInRoot("foot", ["node", ...editor]));
export const openXterm = (session) =>
  openTerminal(session, (editor) =>
    session.launch("xterm", ["-u8", "-e", process.execPath, ...editor]),
  );

export const APPS = {
  "GTK 3": openGtk,
  "GTK 4": (session) => openGtk(session, 4),
  "Qt 6": (session) =>
    openFields(session, "python3", [here("fields-app.py")], { QT_QPA_PLATFORM: "wayland" }),
  Chromium: (session) => openChromium(session),
  "Chromium, unread": (session) =>
    openChromium(session, { NO_AT_BRIDGE: "1", DBUS_SESSION_BUS_ADDRESS: "disabled:" }),
  Firefox: openFirefox,
  foot: openFoot,
  "GTK 3 under Xwayland": (session) => openGtk(session, 3, { GDK_BACKEND: "x11" }),
  xterm: openXterm,
};
