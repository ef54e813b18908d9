import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createUser } from "../../support/home.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";
import { KEY, NO_LEFTOVERS, openKeyboard } from "../../support/x11/hardware.ts";
import {
  drill,
  DRILL_SNIPPETS,
  expandsAfterPassword,
  openFields,
  runDrill,
} from "../../support/x11/typist.ts";

const snippets = [
  ...DRILL_SNIPPETS,
  { key: "brb", abbreviation: "brb", expand: "be right back" },
  { key: "cursor", abbreviation: "!c", expand: "<👍🏽>{cursor}</👩‍👩‍👧>" },
  { key: "lines", abbreviation: "!l", expand: "one\n{cursor}\nthree" },
  { key: "ended", abbreviation: "!n", expand: "Hi {cursor},\nbye\n" },
  { key: "umlaut", abbreviation: "ä@", expand: "Zoë" },
  { key: "word", abbreviation: "teh", expand: "the", word_boundary: true },
  { key: "endless", abbreviation: "!z", expand: "{shell:touch ~/started; exec sleep 20}" },
  { key: "lent", abbreviation: "!y", expand: "Grüße→✓", insert: "paste" },
  { key: "lent quote", abbreviation: "!w", expand: "«{clipboard}»", insert: "paste" },
  { key: "quote", abbreviation: "!v", expand: "«{clipboard}»" },
];

describe.skipIf(lacks(...SCREEN_PACKAGES))("tabext start, with real keys", () => {
  let user, screen, host, keyboard, gtk, browser, fields;

  beforeAll(async () => {
    user = createUser({ "config.json": { snippets } });
    screen = await startScreen();
    keyboard = await openKeyboard(screen);
    host = await user.start({ env: screen.env });
    ({ gtk, browser, fields } = await openFields(screen));
  });
  afterAll(async () => {
    await user.remove();
    await screen.stop();
  });

  async function typeInto(name, keys, expected, interval) {
    await fields[name].enter();
    await screen.type(keys, interval);
    await expect.poll(fields[name].text).toBe(expected);
  }

  /** The sandbox, the window shell, and any program that a macro runs. */
  function killChildren() {
    const { pid } = host.child;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
    for (const child of children) process.kill(Number(child), "SIGKILL");
  }

  async function enterGtk(field) {
    await gtk.setText("", field);
    await gtk.focus(field);
    await screen.press("End");
  }

  test.each([
    ["a GTK entry", 200],
    ["a Chromium input", 9],
    ["a Chromium textarea", 9],
    ["a Chromium contenteditable", 9],
    ["xterm", 9],
  ])("in %s, %i expansions with text straight behind them are exact", async (name, count) => {
    expect(await runDrill(screen, fields[name], drill(count))).toBe(drill(count).text);
  });

  test.each(["a GTK text view", "a Chromium input", "xterm"])(
    "in %s, Tab accepts and never reaches the app, with no time between keys",
    (name) => typeInto(name, ";;sig\t.".repeat(10), "Yours;Truly.".repeat(10), 0),
  );

  test.each(["a GTK entry", "a Chromium input", "xterm"])(
    "in %s, Backspace straight after an expansion gives back what was typed, once",
    async (name) => {
      await typeInto(name, "a brb", "a be right back");
      await screen.press("BackSpace");
      await expect.poll(fields[name].text).toBe("a brb");
      await screen.press("BackSpace");
      await expect.poll(fields[name].text).toBe("a br");
    },
  );

  test.each(["a GTK text view", "a Chromium textarea"])(
    "in %s, {cursor} counts over emoji and line breaks",
    (name) => typeInto(name, "!lA!cB", "one\nA<👍🏽>B</👩‍👩‍👧>\nthree"),
  );

  test.each(["a GTK text view", "a Chromium textarea", "a Chromium contenteditable"])(
    "in %s, a text that ends in a line break gets its caret, on a new line too",
    async (name) => {
      await fields[name].enter();
      await screen.type("A\n!nB");
      await expect.poll(fields[name].text).toMatch(/^A\nHi B,\nbye\n+$/);
    },
  );

  test("an empty query lets Enter through, and four semicolons leave two", () =>
    typeInto("a GTK text view", "a;;\nb;;;;c", "a;;\nb;;c"));

  test("Enter ends a word, and follows its expansion", async () => {
    await typeInto("a GTK text view", "teh teh", "the teh");
    await screen.press("Return");
    await expect.poll(() => gtk.text("view")).toBe("the the\n");
  });

  test("a layout switched while it runs gives the same text", async () => {
    await screen.setLayout("de");
    onTestFinished(() => screen.setLayout("us"));
    await typeInto("a GTK entry", "ä@ ;;sig\t !t", "Zoë Yours;Truly Be right back");
  });

  test.each([
    ["an arrow", () => screen.press("Left", "Right")],
    ["a click", (right) => gtk.bounds().then(({ x, y }) => screen.click(x + right, y + 15))],
    ["a window switch", () => screen.activate(browser.window).then(() => gtk.focus())],
  ])("a trigger split by %s does not fire", async (_name, split) => {
    await typeInto("a GTK entry", "br", "br");
    await split(500);
    await screen.type("b !t");
    await expect.poll(() => gtk.text()).toBe("brb Be right back");

    await typeInto("a GTK entry", ";", ";");
    // Elsewhere, or the two would be a double click.
    await split(400);
    await screen.type(";sig");
    // With no popup to accept in, Tab moves on to the text view.
    await gtk.setText("", "view");
    await screen.type("\t!t");
    await expect.poll(() => gtk.text("view")).toBe("Be right back");
    expect(await gtk.text()).toBe(";;sig");
  });

  test("nothing fires in a password field", async () => {
    await enterGtk("password");
    await screen.type("brb;;sig.");
    await browser.focus("#password");
    await screen.type("a long while brb;;sig.");
    await expandsAfterPassword(screen, fields["a GTK entry"], "brb", "be right back");
    expect(await gtk.text("password")).toBe("brb;;sig.");
    expect(await browser.text("#password")).toBe("a long while brb;;sig.");
  });

  test("a field that autocompletes keeps no residue", async () => {
    await enterGtk("completing");
    await screen.type(";;sig");
    await expect.poll(() => gtk.text("completing")).toBe(";;signature");
    await screen.press("Tab");
    await expect.poll(() => gtk.text("completing")).toBe("Yours;Truly");
  });

  test("the popup and an expansion never blur the field", async () => {
    await typeInto("a GTK entry", ".", ".");
    const blurs = await gtk.blurs();
    await screen.type(";;sig", 100);
    await screen.type("\t!p");
    await expect.poll(() => gtk.text()).toBe(".Yours;TrulyGrüße→✓");
    expect(await gtk.blurs()).toBe(blurs);
  });

  test("an app that reads late gets each expansion, and {clipboard} the user's text", async () => {
    await screen.copy("mine");
    await enterGtk("late");
    await screen.type("!y !w.");
    await expect.poll(() => gtk.text("late")).toBe("Grüße→✓ «mine».");
    expect(await screen.clipboard()).toBe("mine");
  });

  test("typing goes on while the sandbox and the window shell are killed", async () => {
    const { keys, text } = drill(12);
    await enterGtk("entry");
    const typing = screen.type(keys);
    await expect.poll(() => gtk.text()).toContain("X2");
    killChildren();
    await typing;
    await expect.poll(() => gtk.text()).toBe(text);
    await screen.copy("back");
    await typeInto("a GTK entry", "!v", "«back»");
  });

  test("killed while a macro runs, they leave the typed text, and no key down or grabbed", async () => {
    await typeInto("a GTK entry", "a !z", "a !z");
    await expect.poll(() => existsSync(join(user.root, "started"))).toBe(true);
    killChildren();
    await expect.poll(keyboard.leftovers).toEqual(NO_LEFTOVERS);
    await screen.copy("back");
    await screen.type(" !v");
    await expect.poll(() => gtk.text()).toBe("a !z «back»");
  });

  test("a host suspended with Ctrl+Z freezes nothing, and serves again on waking", async () => {
    const isStopped = () => /\) T /.test(readFileSync(`/proc/${host.child.pid}/stat`, "utf8"));
    onTestFinished(() => void host.child.kill("SIGCONT"));
    host.child.kill("SIGTSTP");
    await expect.poll(isStopped).toBe(true);
    await typeInto("a GTK entry", "a;b brb", "a;b brb");
    host.child.kill("SIGCONT");
    const expands = () => screen.type("!t").then(() => gtk.text());
    await expect.poll(expands).toMatch(/^a;b brb.*Be right back/);
  });

  test("a host killed in mid-expansion leaves no key down or grabbed", async () => {
    await enterGtk("late");
    await screen.type("!y");
    await expect.poll(async () => (await keyboard.leftovers()).isGrabbed).toBe(true);
    host.child.kill("SIGKILL");
    await expect.poll(keyboard.leftovers).toEqual(NO_LEFTOVERS);
    await typeInto("a GTK text view", ";;a\t", ";;a\t");

    host = await user.start({ env: screen.env });
    await fields["a GTK entry"].enter();
    await keyboard.tap(KEY.a);
    await screen.type(" brb");
    await expect.poll(() => gtk.text()).toBe("a be right back");
  });
});
