import { afterEach, beforeEach, expect, test } from "vitest";
import { keyCombo, sameCombo } from "../../host/engine/input.ts";
import { countGraphemes } from "../../host/engine/text.ts";

/** A listener that writes down what it hears. Set `react` to answer events. */
export function recorder() {
  const heard = {
    events: [],
    titles: [],
    selections: [],
    outages: [],
    typed: "",
    react: (_event) => false,
    keys: () => heard.events.filter((event) => event.type === "key"),
    onInput(event) {
      heard.events.push(event);
      if (event.type === "text") heard.typed += event.text;
      return heard.react(event) === true;
    },
    onTitle: (focus) => heard.titles.push(focus.title),
    onSelection: (pointer) => heard.selections.push(pointer),
    onOutage: (reason) => heard.outages.push(reason),
  };
  return heard;
}

export const insert = (text, more = {}) => ({ type: "insert", content: { text, ...more } });
/** An insertion with the caret between its two texts. */
export const around = (lead, after) => ({
  ...insert(lead + after),
  caret: { plain: { lead, after } },
});
export const TYPED = { insert: "type", keyDelay: 0 };
export const PASTED = { insert: "paste", keyDelay: 0 };
export const erasing = (text) =>
  text === "" ? undefined : { text, presses: countGraphemes(text), follows: "" };

/** Replaces an abbreviation as the engine does, with whatever was typed behind it. */
export function expandOn(desktop, heard, abbreviation, steps, delivery) {
  let behind;
  heard.react = (event) => {
    if (event.type !== "text") return;
    if (behind !== undefined) behind += event.text;
    else if (heard.typed.endsWith(abbreviation)) {
      behind = "";
      void desktop.edit(() => {
        const typed = behind;
        behind = undefined;
        return { erase: erasing(abbreviation + typed), steps: [...steps, insert(typed)], delivery };
      });
    }
  };
}

/**
 * What every Desktop must do. Call it inside a `describe`. Before each test, `prepare` gives a
 * desktop that has not been started, and the user's hands on an empty, focused field of several
 * lines:
 *
 * - `type(text, interval)`, where "\t" is Tab, and `press(name)` with a NamedKey
 * - `text()`, the field's text
 * - `click()` in the field, and `selectFirstWord()` with the mouse
 */
export function desktopContract(prepare) {
  let desktop, app, heard;

  beforeEach(async () => {
    ({ desktop, ...app } = await prepare());
    heard = recorder();
    await desktop.start(heard);
  });
  afterEach(() => desktop.stop());

  const textBecomes = (expected) => expect.poll(() => app.text()).toBe(expected);
  async function type(text) {
    const before = heard.typed;
    await app.type(text, 5);
    await expect.poll(() => heard.typed).toBe(before + text);
  }

  test("it reports typed characters in order, and keys that type nothing as keys", async () => {
    await type("Hi, you!");
    await app.press("Backspace");
    await expect
      .poll(heard.keys)
      .toEqual([{ type: "key", combo: keyCombo("Backspace"), intercepted: false }]);
    await textBecomes("Hi, you");
  });

  test("it reports a click", async () => {
    await app.click();
    await expect
      .poll(() => heard.events)
      .toContainEqual(expect.objectContaining({ type: "click" }));
  });

  test("an edit erases and inserts, and none of its own keys is reported", async () => {
    await type("a brb");
    await desktop.edit(() => ({ erase: erasing("brb"), steps: [insert("Be right back; OK?")] }));
    await type(".");
    await textBecomes("a Be right back; OK?.");
    expect(heard.typed).toBe("a brb.");
    expect(heard.keys()).toEqual([]);
  });

  test.each([
    ["line breaks and tabs", "one\n\ttwo\n"],
    ["any Unicode", "Grüße, 世界 👩‍👩‍👧 ¯\\_(ツ)_/¯"],
    ["long text", "word ".repeat(400)],
  ])("an edit inserts %s, and leaves the clipboard as it was", async (_name, text) => {
    await desktop.writeClipboard({ text: "mine", html: "<b>mine</b>" });
    await desktop.edit(() => ({ steps: [insert(text)] }));
    expect(await desktop.readClipboard()).toEqual({ text: "mine", html: "<b>mine</b>" });
    await desktop.perform("paste");
    await textBecomes(`${text}mine`);
  });

  test("edits run in order, and one with no plan or a failing plan changes nothing", async () => {
    const outcomes = await Promise.allSettled([
      desktop.edit(() => ({ steps: [insert("one\n")] })),
      desktop.edit(() => undefined),
      desktop.edit(() => expect.unreachable()),
      desktop.edit(() => ({ steps: [insert("two\n"), insert("three")] })),
    ]);
    expect(outcomes.map(({ status }) => status === "fulfilled")).toEqual([true, true, false, true]);
    await type("!");
    await textBecomes("one\ntwo\nthree!");
  });

  test.each([0, 15])(
    "keys typed behind an edit follow it, at a key every %i ms",
    async (interval) => {
      expandOn(desktop, heard, "qq", [around("<a>\n", "</a>")]);
      await app.type("qqIn Order", interval);
      await textBecomes("<a>\nIn Order</a>");
      expect(heard.typed).toBe("qqIn Order");
    },
  );

  test("an intercepted key reaches the app only if the listener declines it", async () => {
    desktop.intercept({ keys: [keyCombo("Enter"), keyCombo("Backspace")], leadIn: "" });
    heard.react = (event) => event.type === "key" && event.combo.key === "Enter";
    await type("ab");
    await app.press("Enter");
    await app.press("Backspace");
    await type("c");
    await textBecomes("ac");
    expect(heard.keys().map(({ combo, intercepted }) => [combo.key, intercepted])).toEqual([
      ["Enter", true],
      ["Backspace", true],
    ]);
  });

  test("a key wanted straight after the lead-in never reaches the app, however fast", async () => {
    const tab = keyCombo("Tab");
    desktop.intercept({ keys: [], leadIn: ";" });
    heard.react = (event) => {
      if (event.type === "text" && heard.typed.endsWith(";;")) {
        desktop.intercept({ keys: [tab], leadIn: ";" });
      }
      if (event.type !== "key" || !event.intercepted || !sameCombo(event.combo, tab)) return false;
      desktop.intercept({ keys: [], leadIn: ";" });
      void desktop.edit(() => ({ erase: erasing(";;sig"), steps: [insert("Yours;")] }));
      return true;
    };
    await app.type(";;sig\t ".repeat(10), 0);
    await textBecomes("Yours; ".repeat(10));
  });

  test("a selection made with the mouse is reported and read, and the clipboard stays", async () => {
    await desktop.writeClipboard({ text: "mine" });
    await type("wonderful words");
    await textBecomes("wonderful words");
    await app.selectFirstWord();
    await expect.poll(() => heard.selections.length).toBeGreaterThan(0);
    expect(await desktop.readSelection({ formatted: false })).toMatchObject({
      text: "wonderful",
      editable: true,
    });
    expect(await desktop.readClipboard()).toEqual({ text: "mine" });
    await desktop.edit(() => ({ steps: [insert("Plain")] }));
    await textBecomes("Plain words");
  });

  test("it reads the field, and performs select-all, cut and paste", async () => {
    await type("some text");
    await expect.poll(() => desktop.readField()).toBe("some text");
    await desktop.perform("select-all");
    await desktop.perform("cut");
    await textBecomes("");
    expect((await desktop.readClipboard()).text).toBe("some text");
    await desktop.perform("paste");
    await textBecomes("some text");
  });

  test("it knows the focused window, and can give the keyboard back to it", async () => {
    const focus = desktop.focus();
    expect(focus.app.id).not.toBe("");
    expect(desktop.inPasswordField()).toBe(false);
    expect(await desktop.refocus(focus)).toBe(true);
  });
}
