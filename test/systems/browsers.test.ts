import { describe, expect, test } from "vitest";
import { expandsAfterPassword } from "../support/x11/typist.ts";
import { openFirefox } from "./apps/firefox.ts";
import { lacksApps, useDesk } from "./desk.ts";

const snippets = [
  { key: "short", abbreviation: "qco", expand: "Co" },
  { key: "sent", abbreviation: "qgo", expand: "Far too long{key:enter}" },
];

/** `#catcher` hands all that it gets to `#drawn`, as the editors do that draw their own text. */
const html = `
  <style>input, textarea, pre { display: block; width: 500px; margin: 8px }</style>
  <form onsubmit="this.dataset.sent = 1; return false"><input id="four" maxlength="4"></form>
  <input id="secret" type="password"><input id="three" maxlength="3"><textarea id="mail"></textarea><textarea id="other"></textarea>
  <textarea id="binned" onpaste="pasteThroughBin(this)"></textarea>
  <textarea id="bin" style="position: fixed; left: -9999px"></textarea>
  <textarea id="mirror" aria-roledescription="editor" onkeydown="selectionStart = value.length"></textarea>
  <script>
    function pasteThroughBin(field) {
      bin.value = "";
      bin.focus();
      setTimeout(() => ((field.value += bin.value), field.focus()), 60);
    }
  </script>
  <input id="trimming" onpaste="document.execCommand('insertText', false, event.clipboardData.getData('text').trim()); return false">
  <div id="rich" contenteditable style="width: 500px; border: 1px solid"></div>
  <pre id="drawn"></pre>
  <textarea id="catcher" oninput="drawn.textContent += value; value = ''"
    onkeydown="if (event.key === 'Backspace') drawn.textContent = drawn.textContent.slice(0, -1)"></textarea>`;

const BROWSERS = {
  Firefox: (screen) => openFirefox(screen, { html }),
  Chromium: (screen) => screen.openChromium({ html }),
};

describe.skipIf(lacksApps).each(Object.entries(BROWSERS))("%s", (_name, open) => {
  const desk = useDesk(open, { snippets, listens: true });
  const gives = (selector, keys, expected, interval) =>
    desk.gives(keys, expected, { field: desk.app.field(selector), interval });

  test("a field that is full loses nothing of the user's, and Ctrl+Z shows no digit", async () => {
    await gives("#four", "aqco", "aCo");
    const seen = new Set();
    await expect
      .poll(async () => {
        await desk.screen.press("ctrl+z");
        const text = await desk.app.text("#four");
        seen.add(text);
        return text;
      })
      .toBe("");
    expect([...seen].join()).not.toMatch(/\d/);
  });

  test("nothing expands in a password field", async () => {
    await gives("#secret", "qem.", "qem.");
    await expandsAfterPassword(desk.screen, desk.app.field("#mail"), "qem", "dana@example");
    expect(await desk.app.text("#secret")).toBe("qem.");
  });

  test("the page hears every key of an abbreviation go up again", async () => {
    await desk.app.evaluate("#other", (field) => {
      field.down = new Set();
      field.addEventListener("keydown", ({ code }) => field.down.add(code));
      field.addEventListener("keyup", ({ code }) => field.down.delete(code));
    });
    await gives("#other", "qem", "dana@example", 60);
    await expect.poll(() => desk.app.evaluate("#other", (field) => [...field.down])).toEqual([]);
  });

  test.each(["#trimming", "#rich"])("the space that ends a word stands once in %s", (selector) =>
    gives(selector, "a qwd ok", expect.stringMatching(/^a\sword\sok\n?$/), 90),
  );

  test("where the last key was refused, nothing changes", async () => {
    await gives("#three", "aqco", "aqc");
    await expect.poll(desk.notices).toContain("does not show what was typed");
    expect(await desk.app.text("#three")).toBe("aqc");
  });

  test("a text that was cut short is reported and offered, and its Enter is not pressed", async () => {
    await gives("#four", "qgo", "Far ");
    await expect.poll(desk.notices).toMatch(/did not take this[^]*Far too long/);
    expect(await desk.app.evaluate("form", (form) => form.dataset.sent ?? "no")).toBe("no");
  });

  test("an editor whose field stays empty is served all the same", async () => {
    await desk.app.focus("#catcher");
    await desk.screen.type("a qem b qsig c");
    const drawn = () => desk.app.evaluate("#drawn", (element) => element.textContent);
    await expect.poll(drawn).toBe("a dana@example b Best regards\nDana c");
  });

  test("an editor that takes a paste in a hidden field first is waited for", async () => {
    await gives("#binned", "a qdivx", 'a <div class="a">x</div>');
    await gives("#binned", "a qem\b7", "a qem7", 200);
  });

  test("in a field that only mirrors an editor, the caret is left where the editor has it", async () => {
    await gives("#mirror", "qblkx", "Begin 🙂\nIn 🙂\nEndx");
    await expect.poll(desk.notices).toContain("The caret stays at the end");
  });

  test.each([90, 15])("keys typed %i ms apart while a form opens belong to it", (interval) =>
    gives("#mail", "qhiTom\n Bye", "Hi Tom, thanks for writing. Bye", interval),
  );

  test("nor does a key slip past those that wait while it closes", async () => {
    const behind = " and so on, with a key on its way at every moment";
    await gives("#mail", `qhiTom\n${behind}`, `Hi Tom, thanks for writing.${behind}`);
  });

  async function openForm() {
    await gives("#mail", "a qhi", "a qhi");
    const form = await desk.screen.findWindow("^Tabext dialog$");
    await desk.screen.activate(form);
    return form;
  }

  async function answer(form, expected) {
    await desk.screen.activate(form);
    await desk.screen.press("ctrl+v", "Return");
    await expect.poll(() => desk.app.text("#mail")).toBe(expected);
  }

  test("a form survives a copy from another window", async () => {
    const mail = await desk.screen.openGtk();
    await mail.setText("Dana");
    await desk.screen.xdotool("windowmove", mail.window, 620, 400);
    const form = await openForm();
    await mail.focus();
    const { x, y } = await mail.bounds();
    await desk.screen.click(x + 20, y + 15, 2);
    await desk.screen.press("ctrl+c");
    await expect.poll(() => desk.screen.clipboard()).toBe("Dana");
    await answer(form, "a Hi Dana, thanks for writing.");
    expect(await mail.text()).toBe("Dana");
    mail.close();
  });

  test("a form survives a copy from elsewhere on the same page", async () => {
    await desk.app.evaluate("#catcher", (field) => void (field.value = "Kim"));
    const form = await openForm();
    await desk.screen.xdotool("windowmove", form, 700, 400);
    await desk.app.focus("#catcher");
    await desk.screen.press("ctrl+a", "ctrl+c");
    await expect.poll(() => desk.screen.clipboard()).toBe("Kim");
    await answer(form, "a Hi Kim, thanks for writing.");
    expect(await desk.app.text("#catcher")).toBe("Kim");
  });
});
