import { describe, expect, test } from "vitest";
import { openFirefox } from "./apps/firefox.ts";
import { openWriter } from "./apps/office.ts";
import { lacksApps, useDesk } from "./desk.ts";

const list = (second) => ({
  html: `Hi<ol><li><p>one</p></li><li><p>${second}</p></li><li><p><b>three</b> &amp; more</p></li></ol>Bye`,
  expand: `Hi\n1. one\n2. ${second}\n3. three & more\nBye`,
});
const snippets = Object.entries({
  qbold: { html: "so <b>bold</b>", expand: "so bold" },
  qlink: { html: 'a <a href="https://example.com/">link</a>', expand: "a link" },
  qword: { html: '<a href="https://example.com/">link</a>', expand: "link", word_boundary: true },
  qlist: list("t{cursor}wo"),
  qitem: list("{cursor}"),
}).map(([key, content]) => ({ key, abbreviation: key, ...content }));

const html = '<div id="rich" contenteditable style="border: 1px solid; width: 500px"></div>';

/** Adds `styled`, the text that is bold or a link, and `lines`. */
function richField(browser) {
  const field = browser.field("#rich");
  const styled = () =>
    browser.evaluate("#rich", (rich) =>
      Array.from(rich.querySelectorAll("b, a"), (part) => part.textContent).join(""),
    );
  return { ...field, styled };
}

const EDITORS = {
  async Writer(screen) {
    const writer = await openWriter(screen);
    const isStyled = ({ isBold, link }) => isBold || link !== "";
    const styled = async () =>
      (await writer.runs())
        .filter(isStyled)
        .map(({ text }) => text)
        .join("");
    async function enter() {
      await writer.enter();
      await writer.call("clearFormatting");
    }
    return { ...writer, styled, enter };
  },
  Firefox: async (screen) => richField(await openFirefox(screen, { html })),
  Chromium: async (screen) => richField(await screen.openChromium({ html })),
};

describe.skipIf(lacksApps).each(Object.entries(EDITORS))("formatted text in %s", (_name, open) => {
  const desk = useDesk(open, { snippets });

  async function givesLines(keys, lines) {
    const text = async () => (await desk.app.text()).replaceAll("\u00a0", " ").trim().split(/\n+/);
    await desk.gives(keys, lines, { field: { enter: desk.app.enter, text } });
  }

  test.each([
    ["qbold", "A so bold and on", "bold"],
    ["qlink", "A a link and on", "link"],
    ["qword", "A link and on", "link"],
  ])("what is typed behind %s is plain", async (keys, line, styled) => {
    await givesLines(`A ${keys} and on`, [line]);
    expect(await desk.app.styled()).toBe(styled);
  });

  test.each([
    ["an item", "qlist", "tZwo"],
    ["an empty item", "qitem", "Z"],
  ])("{cursor} lands in %s of a list", (_where, keys, item) =>
    givesLines(`${keys}Z`, ["Hi", "one", item, "three & more", "Bye"]),
  );
});
