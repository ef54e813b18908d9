import { describe, expect, test } from "vitest";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, libraryOf, withLibrary } from "./support/library.ts";
import { editorIn, useWindows } from "./support/window.ts";

const deleted_at = daysAgo(1);
const gone = (key, fields = {}) => ({ key, expand: `${key} text`, deleted_at, ...fields });
const work = { id: "work", name: "Work", color: "#3b82f6" };

describe.skipIf(lacks("chromium"))("Recently Deleted", () => {
  const openWindow = useWindows();

  async function open(...library) {
    const user = testUser(withLibrary(...library));
    const editor = await editorIn(await openWindow(user));
    await editor.shelf("Recently Deleted").click();
    const named = () => editor.field("To be erased").locator("strong").allTextContents();
    return { user, named, ...editor };
  }

  test("erases what is on screen, and not a ticked item that a search hides", async () => {
    const { user, named, frame, button, field, row, sees } = await open([
      gone("apple"),
      gone("pear"),
    ]);
    await row("apple").locator(".tick").click();
    await field("Search recently deleted").fill("pear");
    await row("apple").waitFor({ state: "detached" });
    await row("pear").click();
    await button("Erase…").click();
    await expect.poll(named).toEqual(["pear"]);
    expect(await accessibilityFaults(frame)).toEqual([]);
    await button("Erase").click();
    await sees("No matches");
    expect(libraryOf(user).snippets).toMatchObject([{ key: "apple" }]);
  });

  test("names the snippets that are erased with a category", async () => {
    const snippets = [gone("apple", { category: "work" }), gone("pear")];
    const { named, button, field, row } = await open(snippets, [{ ...work, deleted_at }]);
    await field("Search recently deleted").fill("work");
    await row("Work").click();
    await button("Erase…").click();
    await expect.poll(named).toEqual(["Work", "apple"]);
  });

  test("restores a category into its namesake, and warns of abbreviations that clash", async () => {
    const snippets = [
      ...["!a", "!bc", "!free"].map((abbreviation) =>
        gone(`old${abbreviation}`, { abbreviation, category: "work" }),
      ),
      ...["!a", "!b"].map((abbreviation) => ({
        key: `new${abbreviation}`,
        abbreviation,
        expand: "",
        category: "new",
      })),
    ];
    const namesake = { ...work, id: "new" };
    const { user, button, row, shelf, sees } = await open(snippets, [
      { ...work, deleted_at },
      namesake,
    ]);
    await row("Work").click();
    await button("Restore").click();
    await sees("with 2 clashing abbreviations");
    await sees("!a of “old!a”: “new!a” already uses this abbreviation");
    await sees("!bc of “old!bc”: !b of “new!b” fires first");
    await shelf("Work 5").waitFor();
    expect(libraryOf(user).categories).toEqual([namesake]);
  });
});
