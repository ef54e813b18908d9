import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { keyCombo } from "../../../host/engine/input.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES } from "../../support/x11.ts";
import { KEY, NO_LEFTOVERS } from "../../support/x11/hardware.ts";
import { expandOn, insert, PASTED, TYPED } from "../contract.ts";
import { onScreen } from "./on-screen.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("keys on X11", () => {
  const now = onScreen();
  const { edit, editByKeys, hears, shows } = now;

  afterEach(async () => {
    await now.keyboard.lockGroup(0);
    await now.screen.setLayout("us", "-variant", "", "-option", "");
  });

  async function lock(key) {
    await now.screen.press(key);
    onTestFinished(() => now.screen.press(key));
  }

  /** After word of a new layout, one round trip brings its keymap and the next sets its grabs. */
  async function grabsFollowLayout() {
    await now.desktop.heldModifiers();
    await now.desktop.heldModifiers();
  }

  test.each([
    ["de", "zäß@€{<|Y", "Größe: 5 € @ {y|z} ^ é"],
    ["fr", "aqwé1ù#@", "Azerty 123, où ça? [ok]"],
    ["us(dvorak)", "qwerty;", "Quick; Brown!"],
    ["ru", "привет", "Здравствуйте, world\n"],
    ["gr", "αβγ", "Καλημέρα"],
  ])("after a switch to %s, keys are read and text arrives", async (layout, typed, text) => {
    await now.gtk.setText("", "view");
    await now.gtk.focus("view");
    await now.screen.setLayout(layout);
    await now.screen.type(typed, 5);
    await hears(typed);
    await editByKeys(typed.slice(-2), insert(typed), insert(text));
    await shows(typed.slice(0, -2) + typed + text, "view");
  });

  test("the second of two layouts stays in force through typing and pasting", async () => {
    await now.screen.setLayout("us,ru", "-option", "grp:ctrl_shift_toggle");
    await now.keyboard.lockGroup(1);
    await now.keyboard.tap(KEY.q, KEY.a);
    await hears("йф");
    await editByKeys("ф", insert("Да"), insert(" yes "));
    await edit("", { type: "keys", combo: keyCombo("Left", { control: true, shift: true }) });
    await now.keyboard.tap(KEY.q);
    await shows("йДа й");
    await hears("йфй");
  });

  test("with no Latin layout at all, select-all, cut and paste work", async () => {
    await now.screen.setLayout("ru");
    await edit("", insert("слово"));
    await now.desktop.perform("select-all");
    await now.desktop.perform("cut");
    await shows("");
    await now.desktop.perform("paste");
    await shows("слово");
  });

  test("dead keys and the Compose key give the character that the app gets", async () => {
    await now.screen.setLayout("de", "-option", "compose:menu");
    await now.keyboard.tap(KEY.equals, KEY.e);
    await now.screen.press("Multi_key", "o", "c", "x");
    await hears("é©x");
    await edit("©x", insert("!"));
    await shows("é!");
  });

  test("a broken sequence is reported as an unknown key", async () => {
    await now.screen.setLayout("de");
    await now.keyboard.tap(KEY.equals, KEY.q);
    await expect.poll(now.heard.keys).toMatchObject([{ combo: { key: "Unidentified" } }]);
  });

  test("Caps Lock changes what is read, not what is inserted, and stays on", async () => {
    await lock("Caps_Lock");
    await now.keyboard.tap(KEY.a, KEY.one);
    await hears("A1");
    await editByKeys("1", insert("Mixed case"), insert("→"));
    await now.keyboard.tap(KEY.a);
    await shows("AMixed case→A");
  });

  test.each([
    ["Shift", "us", KEY.shift, "Q"],
    ["AltGr", "de", KEY.altGr, "@"],
  ])("a held %s and a held last key change nothing", async (_name, layout, modifier, typed) => {
    const { keyboard } = now;
    await now.screen.setLayout(layout);
    await keyboard.down(modifier);
    expandOn(now.desktop, now.heard, typed, [insert("quiQ"), insert("→")], TYPED);
    await keyboard.down(KEY.q);
    await shows("quiQ→");
    now.heard.react = () => false;
    await keyboard.up(KEY.q);
    await keyboard.tap(KEY.q);
    await keyboard.up(modifier);
    await keyboard.tap(KEY.q);
    await shows(`quiQ→${typed}q`);
    await expect.poll(keyboard.leftovers).toEqual(NO_LEFTOVERS);
  });

  test.each(["", "a"])(
    "a held key is heard as often as it repeats (lead-in: '%s')",
    async (leadIn) => {
      now.desktop.intercept({ keys: [], leadIn });
      await now.screen.press("b");
      await now.keyboard.down(KEY.a);
      await expect.poll(() => now.heard.typed).toContain("aaaaa");
      await now.keyboard.up(KEY.a);
      await expect.poll(async () => (await now.gtk.text()) === now.heard.typed).toBe(true);
    },
  );

  test.each([
    ["us", "k", KEY.k, []],
    ["us", "k", KEY.k, ["Caps_Lock", "Num_Lock"]],
    ["de", "z", KEY.y, []],
    ["ru", "k", KEY.k, []],
    ["ru", ";", KEY.semicolon, []],
    ["ru,us", "/", KEY.slash, []],
  ])("on %s, Ctrl+%s is a hotkey (key %i, locks %j)", async (layout, key, keycode, locks) => {
    const combo = keyCombo(key, { control: true });
    now.desktop.intercept({ keys: [combo], leadIn: ";" });
    now.heard.react = () => true;
    for (const name of locks) await lock(name);
    await now.screen.setLayout(layout);
    await now.keyboard.down(KEY.control);
    await expect.poll(async () => (await now.desktop.heldModifiers()).control).toBe(true);
    await grabsFollowLayout();
    await now.keyboard.tap(keycode);
    await now.keyboard.up(KEY.control);
    await expect.poll(now.heard.keys).toEqual([{ type: "key", combo, intercepted: true }]);
  });

  test("the keypad types digits under Num Lock, and its Enter is Enter", async () => {
    now.desktop.intercept({ keys: [keyCombo("Enter"), keyCombo("Up")], leadIn: "" });
    await lock("Num_Lock");
    await now.keyboard.tap(80, 104);
    await hears("8");
    await expect
      .poll(now.heard.keys)
      .toMatchObject([{ combo: { key: "Enter" }, intercepted: true }]);
  });

  test.each(["completing", "suggesting"])("a %s field keeps no residue", async (field) => {
    await now.gtk.focus(field);
    await now.screen.type("brb");
    await shows("brbecue", field);
    await hears("brb");
    await edit("brb", insert("Back soon"), insert(" ✓"));
    await shows("Back soon ✓", field);
  });

  test("neither interception nor an edit blurs the field", async () => {
    const blurs = await now.gtk.blurs();
    now.desktop.intercept({ keys: [keyCombo("Tab")], leadIn: ";" });
    now.heard.react = (event) => event.type === "key";
    await now.screen.type(";;a\t");
    await expect.poll(now.heard.keys).toHaveLength(1);
    await edit(";;a", insert("typed"), insert(" and ✓"));
    await shows("typed and ✓");
    expect(await now.gtk.blurs()).toBe(blurs);
  });

  test("capitals and further abbreviations typed during a paste come out in order", async () => {
    expandOn(now.desktop, now.heard, "!q", [insert("✓")], PASTED);
    await now.screen.type("!qAb, CD ".repeat(15), 2);
    await shows("✓Ab, CD ".repeat(15));
  });

  test("a listener that throws costs no key", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    now.desktop.intercept({ keys: [], leadIn: ";" });
    now.heard.react = () => expect.unreachable();
    await now.screen.type("a;b");
    await shows("a;b");
    expect(logged).toHaveBeenCalled();
  });

  test("when the server drops us, it says so, reconnects and intercepts again", async () => {
    now.desktop.intercept({ keys: [keyCombo("F5")], leadIn: "" });
    await now.desktop.writeClipboard({ text: "ours" });
    await now.keyboard.disconnectOwnerOf("CLIPBOARD");
    await expect
      .poll(() => now.heard.outages)
      .toEqual([expect.stringContaining("was lost"), undefined]);
    await now.screen.press("a", "F5");
    await expect.poll(now.heard.keys).toMatchObject([{ intercepted: true }]);
    await edit("a", insert("back"));
    await shows("back");
  });
});
