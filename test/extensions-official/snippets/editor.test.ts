import { describe, expect, test } from "vitest";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, LIBRARY, libraryOf, readHome, withLibrary } from "./support/library.ts";
import { answerPath, editorIn, settingsIn, useWindows } from "./support/window.ts";

const PIXEL = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==";
const work = { id: "work", name: "Work", color: "#3b82f6" };
const address = { key: "addr", label: "Address", abbreviation: ";ad", expand: "Harbour Road" };

describe.skipIf(lacks("chromium"))("the editor", () => {
  const openWindow = useWindows();
  const open = async (user, options?) => editorIn(await openWindow(user, options));

  test("a snippet is made, found, deleted and restored by keyboard alone", async () => {
    const user = testUser();
    const { page, frame, button, field, shelf, sees, save } = await open(user);
    const { keyboard } = page;
    await button("New snippet").press("Enter");
    await field("Title").waitFor();
    for (const [tabs, text] of [
      [0, "Daily note"],
      [2, ";dn"],
      [4, "Year: "],
    ]) {
      for (let count = 0; count < tabs; count++) await keyboard.press("Tab");
      await keyboard.type(text);
    }
    await keyboard.press("Shift+Tab");
    await keyboard.press("Enter");
    await frame.getByRole("option", { name: /^\{\{date\}\}.*\d{4}-\d\d-\d\d/ }).waitFor();
    await keyboard.type("{{date}}\n");
    await sees(/^Year: \d{4}-/);
    await save();
    expect(await user.output(["expand", ";dn", "--now", "2026-03-09T12:00Z"])).toBe(
      "Year: 2026-03-09",
    );

    await keyboard.press("Control+f");
    await keyboard.type("daily\n");
    await frame.getByRole("option", { selected: true, name: "Daily note" }).waitFor();
    await keyboard.press("Delete");
    await sees("No matches");
    await shelf("Recently Deleted").press("Enter");
    await frame.getByRole("listbox").press("ArrowDown");
    await button("Restore").press("Enter");
    await sees("Nothing deleted");
    expect(libraryOf(user).snippets).toMatchObject([{ key: "daily-note" }]);
    expect(libraryOf(user).snippets[0].deleted_at).toBeUndefined();
  });

  test("a clash is flagged as it is typed, and leaving unsaved edits asks first", async () => {
    const user = testUser(withLibrary([address]));
    const { page, button, field, row, sees } = await open(user);
    await button("New snippet").click();
    await field("Abbreviation").fill(";ad");
    await sees("“Address” already uses this abbreviation");
    await field("Abbreviation").fill(";admin");
    await sees("fires first and hides this");

    await row("Address").click();
    await button("Keep editing").click();
    expect(await field("Abbreviation").inputValue()).toBe(";admin");
    await page.getByRole("button", { name: "Settings" }).click();
    await page.getByText("Leave without saving?").waitFor();
    await page.keyboard.press("Escape");
    await row("Address").click();
    await button("Discard").click();
    await expect.poll(() => field("Title").inputValue()).toBe("Address");
    expect(libraryOf(user).snippets).toHaveLength(1);
  });

  test("rich content is formatted and sanitised, and turns plain with its text", async () => {
    const hostile =
      '<img src=x onerror="top.name=1"><script>1</script><a href="javascript:1">a</a>';
    const user = testUser(withLibrary([{ key: "rich", expand: "a", html: hostile }]));
    const { page, frame, button, field, row, save } = await open(user);
    await row("rich").click();
    await field("Content").press("Control+End");
    await page.keyboard.type("\n<b> & {date}");
    await page.keyboard.press("Shift+Home");
    for (const name of ["Bold", "Italic", "Underline"]) await button(name).click();
    await field("Text size").selectOption("24px");
    await field("Text colour").fill("#ff0000");
    await button("Link").click();
    await field("Address").fill("example.com");
    await button("Apply").click();
    await field("Content").press("Control+End");
    const image = { name: "dot.gif", mimeType: "image/gif", buffer: Buffer.from(PIXEL, "base64") };
    await frame.locator("input[type=file]").setInputFiles(image);
    await frame.getByAltText("dot.gif").waitFor();
    await save();

    const [{ html, expand }] = libraryOf(user).snippets;
    expect(expand).toBe("a\n<b> & {date}");
    expect(html).not.toMatch(/onerror|script/);
    const styles = ["color: rgb(255, 0, 0)", "font-size: 24px", 'href="https://example.com"'];
    for (const part of ["<strong>", "<em>", "<u>", "&lt;b&gt; &amp; {date}", PIXEL, ...styles]) {
      expect(html).toContain(part);
    }
    await field("Plain").check();
    await save();
    expect(libraryOf(user).snippets).toEqual([{ id: "rich", key: "rich", expand }]);
  });

  test("black rich text can be read in the dark theme, also in Recently Deleted", async () => {
    const html =
      '<p><span style="color: #000000">Pasted</span> <a href="https://example.com">a</a></p>';
    const snippets = [
      { key: "rich", expand: "Pasted a", html },
      { key: "gone", expand: "Pasted a", html, deleted_at: daysAgo(1) },
    ];
    const { field, row, shelf } = await open(testUser(withLibrary(snippets)), {
      colorScheme: "dark",
    });
    const colourBehindText = () =>
      field("Content").evaluate((element) => {
        const colourOf = (each) => getComputedStyle(each).backgroundColor;
        while (colourOf(element) === "rgba(0, 0, 0, 0)") element = element.parentElement;
        return colourOf(element);
      });
    await row("rich").click();
    expect(await colourBehindText()).toBe("rgb(255, 255, 255)");
    await shelf("Recently Deleted").click();
    await row("gone").click();
    expect(await colourBehindText()).toBe("rgb(255, 255, 255)");
  });

  test("an edit in a long library reaches the list, the search and the playground", async () => {
    const many = Array.from({ length: 1500 }, (_, number) => ({
      key: `k${number}`,
      expand: "old",
    }));
    const twin = { id: "twin", key: "addr", abbreviation: ";tw", expand: "Twin" };
    const { page, field, row, save } = await open(testUser(withLibrary([...many, address, twin])));
    await field("Search snippets").fill("Harbour");
    await row("Address").click();
    await field("Content").fill("Mill Lane (É)");
    await field("Key").fill("mill");
    await field("Abbreviation").fill(";ml");
    await save();
    await field("Search snippets").fill("(é mill");
    await row(/Mill Lane/).waitFor();
    const playground = page.getByRole("textbox", { name: "Playground" });
    await playground.pressSequentially(";ad ;ml ;tw");
    await expect.poll(() => playground.inputValue()).toBe(";ad Mill Lane (É) Twin");
  });

  test("config.json is edited in place, and a read-only snippet is copied", async () => {
    const config = (text) =>
      `{\n\t// Mine\n\t"snippets": [\n\t\t{ "key":"file",  "Expand": "${text}" }, // why\n\t],\n}\n`;
    const user = testUser({ "config.json": config("old") });
    const { button, field, row, sees, save } = await open(user);
    await row(/^file/).click();
    await field("Content").fill("new");
    await save();
    expect(readHome(user, "config.json")).toBe(config("new"));
    await button("Delete").click();
    await expect.poll(() => readHome(user, "config.json")).not.toContain("file");
    expect(libraryOf(user).snippets).toMatchObject([
      { expand: "new", deleted_at: expect.any(String) },
    ]);

    await row("Shrug").click();
    await sees("Read-only, from Built in");
    await button("Copy to my snippets").click();
    await field("Key").fill("mine");
    await save();
    expect(await user.output(["expand", ";;mine"])).toBe("¯\\_(ツ)_/¯");
  });

  test("a text that changed elsewhere during an edit is kept as a copy", async () => {
    const user = testUser(withLibrary([address]));
    const { field, row, save } = await open(user);
    await row("Address").click();
    await field("Content").fill("typed here");
    user.write(withLibrary([{ ...address, expand: "from elsewhere" }]));
    await row("from elsewhere").waitFor();
    await save();
    const texts = libraryOf(user).snippets.map(({ expand }) => expand);
    expect(texts).toEqual(["typed here", "from elsewhere"]);
  });

  test("Recently Deleted shows the days left, and restores or erases many", async () => {
    const deleted = [22.5, 23.5, 29.5, 31].map((days) => ({
      key: `aged-${days}`,
      expand: "text",
      category: "work",
      deleted_at: daysAgo(days),
    }));
    const user = testUser(withLibrary(deleted, [{ ...work, deleted_at: daysAgo(1) }]));
    const { frame, button, row, shelf, sees } = await open(user);
    await shelf("Recently Deleted").click();
    await sees("Last day");
    const badges = await frame.$$eval(".list-row .badge", (all) =>
      all.map((badge) => `${badge.textContent}: ${badge.className}`),
    );
    expect(badges.slice(1)).toEqual([
      "8 days left: badge",
      "7 days left: badge warning",
      "Last day: badge error",
    ]);

    await row("aged-22.5").click();
    await button("Restore").click();
    await shelf("Work").waitFor();
    await expect.poll(() => row(/./).count()).toBe(2);
    await button("Select all").click();
    await button("Erase…").click();
    await button("Erase").click();
    await sees("Nothing deleted");
    const kept = libraryOf(user).snippets.filter(({ key }) => key !== "aged-31");
    expect(kept).toEqual([{ id: "aged-22.5", key: "aged-22.5", expand: "text", category: "work" }]);
  });

  test("of 10,000 snippets only those in sight are drawn, and any can be reached", async () => {
    const many = Array.from({ length: 10_000 }, (_, n) => ({ key: `z${n}`, expand: `text ${n}.` }));
    const { frame, field, row } = await open(testUser(withLibrary(many)));
    await frame.getByRole("listbox").press("End");
    await row("text 9999.").waitFor();
    expect(await row(/./).count()).toBeLessThan(150);
    await field("Search snippets").fill("4321.");
    await expect.poll(() => row(/./).allTextContents()).toEqual([expect.stringContaining("z4321")]);
  });

  test("a first run offers what another expander holds", async () => {
    const user = testUser();
    const matches = 'matches:\n  - { trigger: ":hi", replace: "Hello there" }\n';
    user.folder(".config/espanso/match", { "base.yml": matches });
    const { button, row, sees } = await open(user);
    await sees("Found snippets of espanso");
    await button("Import them").click();
    await sees("Imported 1 snippet");
    await button("Done").click();
    await row("Hello there").waitFor();
  });

  test("a snippet shows up in a second home's window through a synced folder", async () => {
    const [first, second] = [testUser(withLibrary([address], [work])), testUser()];
    const folder = first.folder("shared");
    await second.output(["sync", folder]);
    const there = await open(second);
    const { page, button, sees } = await settingsIn(await openWindow(first));
    await button("Choose sync folder…").click();
    await answerPath(page, folder);
    await sees("with 1 other device");
    await there.row("Address").waitFor();
    await there.shelf("Work").waitFor();

    await button("Back up now").click();
    await sees("on demand");
    expect(await accessibilityFaults(page.frames().at(-1))).toEqual([]);
  });

  test.each([
    ["plain", undefined],
    ["rich", '<a href="https://example.com/{uuid}">{shell:echo ran}</a> <b>$1</b> C:\\'],
  ])("a macro that is put into literal %s text leaves the rest literal", async (_, html) => {
    const expand = "{shell:echo ran} $1 C:\\";
    const literal = { key: "code", abbreviation: ";(c)", regex: true, plain: true, expand, html };
    const user = testUser(withLibrary([literal]));
    const { page, frame, button, field, row, save } = await open(user);
    await row("code").click();
    await field("Content").press("Control+End");
    await button("Insert macro").click();
    await frame.getByRole("option", { name: /^\{\{date\}\}/ }).waitFor();
    await page.keyboard.type("{{date}}\n");
    await frame.getByText("Unsaved").waitFor();
    await save();
    const output = await user.output(["expand", ";c", "--now", "2026-03-09T12:00Z"]);
    expect(output).toBe(`${expand}2026-03-09`);
    expect(JSON.stringify(libraryOf(user))).not.toMatch(/\{(uuid|shell)/);
  });

  test.each([
    ["plain", undefined],
    ["rich", "{uuid}{date}"],
  ])("a macro lands at the caret of literal %s text", async (_, html) => {
    const literal = { key: "code", plain: true, expand: "{uuid}{date}", html };
    const user = testUser(withLibrary([literal]));
    const { page, frame, button, field, row, save } = await open(user);
    await row("code").click();
    await field("Content").press("Control+End");
    for (const _ of "date}") await page.keyboard.press("ArrowLeft");
    await button("Insert macro").click();
    await frame.getByRole("option", { name: /^\{\{date\}\}/ }).waitFor();
    await page.keyboard.type("{{date}}\n");
    await frame.getByText("Unsaved").waitFor();
    await save();
    const output = await user.output(["expand", ";;code", "--now", "2026-03-09T12:00Z"]);
    expect(output).toBe("{uuid}{2026-03-09date}");
  });

  test("unsaved edits stay when their category is deleted", async () => {
    const user = testUser(withLibrary([{ ...address, category: "work" }], [work]));
    const { frame, button, field, row, shelf, save } = await open(user);
    await shelf("Work").click();
    await row("Address").click();
    await field("Content").fill("Mill Lane");
    await button("Edit category").click();
    await button("Delete category").click();
    await frame.getByRole("heading", { name: "All snippets" }).waitFor();
    expect(await field("Content").inputValue()).toBe("Mill Lane");
    expect(await field("Category").locator(":checked").textContent()).toBe("None");
    await save();
    expect(await user.output(["expand", ";ad"])).toBe("Mill Lane");
    expect(libraryOf(user).snippets[0].category).toBeUndefined();
  });

  test("a duplicate gets a key of its own, and no abbreviation", async () => {
    const user = testUser(withLibrary([address]));
    const { button, field, row, save } = await open(user);
    await row("Address").click();
    await button("Duplicate").click();
    await expect.poll(() => field("Key").inputValue()).toBe("addr-2");
    await save();
    expect(libraryOf(user).snippets).toEqual([
      { id: "addr", ...address },
      { id: expect.any(String), key: "addr-2", label: "Address", expand: "Harbour Road" },
    ]);
  });

  test("a category is renamed, recoloured, and deleted with its snippets", async () => {
    const home = { id: "home", name: "Home", color: "#22a55b" };
    const user = testUser(withLibrary([{ ...address, category: "work" }], [work, home]));
    const { button, field, row, shelf, sees } = await open(user);
    await shelf("Work").click();
    await button("Edit category").click();
    await field("Name").fill("home");
    await field("Name").press("Enter");
    await sees("There already is a category “Home”");
    await field("Name").fill("Office");
    await field("Red").check();
    await button("Save").click();
    await shelf("Office").waitFor();
    expect(libraryOf(user).categories).toEqual([
      { ...work, name: "Office", color: "#ef4444" },
      home,
    ]);

    await row("Address").click();
    await button("Edit category").click();
    await button("Delete category").click();
    await sees("Type less");
    await shelf("Recently Deleted").click();
    await row("Category with 1 snippet").waitFor();
    expect(await user.output(["expand", ";ad"])).toBe(";ad");
  });

  test("a library of a newer version is explained", async () => {
    const { frame, sees } = await open(testUser({ [LIBRARY]: { version: 3 } }));
    await sees("written by a newer Tabext");
    expect(await accessibilityFaults(frame)).toEqual([]);
  });

  test.each(["light", "dark"])(
    "every screen is clean under axe-core in %s",
    async (colorScheme) => {
      const gone = { key: "<img src=x>", expand: "gone", deleted_at: daysAgo(25) };
      const user = testUser(withLibrary([{ ...address, category: "work" }, gone], [work]));
      const { page, frame, button, field, row, shelf, sees } = await open(user, { colorScheme });
      async function checkOnceItShows(text) {
        await sees(text);
        expect(await accessibilityFaults(frame)).toEqual([]);
      }
      await checkOnceItShows("Type less");
      await row("Shrug").click();
      await checkOnceItShows("Read-only");
      await row("Address").click();
      await field("Rich").check();
      await frame.getByText("More options").click();
      await checkOnceItShows("Unsaved");
      await button("Insert macro").click();
      await checkOnceItShows("{uuid}");
      await page.keyboard.press("Escape");
      await button("New category").click();
      await checkOnceItShows("Colour");
      await page.keyboard.press("Escape");
      await shelf("Recently Deleted").click();
      await checkOnceItShows("Save your changes?");
      await button("Discard").click();
      await row("<img src=x>").click();
      await checkOnceItShows("1 item selected");
    },
  );
});
