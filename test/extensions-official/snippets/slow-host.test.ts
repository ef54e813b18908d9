import { describe, expect, test } from "vitest";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, libraryOf, withLibrary } from "./support/library.ts";
import { editorIn, useWindows } from "./support/window.ts";

const snippets = ["first", "second"].map((key) => ({ key, expand: `${key} text` }));

describe.skipIf(lacks("chromium"))("the editor, while the host is slow to answer", () => {
  const openWindow = useWindows();

  async function open(library) {
    const user = testUser(withLibrary(library));
    const host = await user.start();
    async function whileFrozen(act) {
      host.child.kill("SIGSTOP");
      await act().finally(() => host.child.kill("SIGCONT"));
    }
    return { user, whileFrozen, ...(await editorIn(await openWindow(user, { host }))) };
  }

  test.each([
    ["Delete", ["second"]],
    ["Duplicate", ["first", "second"]],
  ])("keeps a new draft that was begun after %s", async (action, left) => {
    const { user, whileFrozen, button, field, row, save } = await open(snippets);
    await row("first text").click();
    await button(action).waitFor();
    await whileFrozen(async () => {
      await button(action).click();
      await button("New snippet").click();
      await expect.poll(() => field("Key").inputValue()).toBe("");
      await field("Key").fill("third");
      await field("Content").fill("third text");
    });
    await expect.poll(() => row(/(first|second) text/).count()).toBe(left.length);
    await save();
    await row("third text").waitFor();
    const alive = libraryOf(user).snippets.filter(({ deleted_at }) => !deleted_at);
    expect(alive.map(({ key }) => key)).toEqual([...left, "third"]);
  });

  test("keeps a choice in Recently Deleted that was made during a restore", async () => {
    const deleted = snippets.map((snippet) => ({ ...snippet, deleted_at: daysAgo(1) }));
    const { whileFrozen, button, row, shelf, sees } = await open(deleted);
    await shelf("Recently Deleted").click();
    await row("first").click();
    await whileFrozen(async () => {
      await button("Restore").click();
      await row("second").click();
    });
    await row("first").waitFor({ state: "detached" });
    await button("Restore").click();
    await sees("Nothing deleted");
  });
});
