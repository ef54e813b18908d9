import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { userWithLibrary } from "../bench/library.ts";
import {
  LIBRARY,
  libraryOf,
  readHome,
  withLibrary,
} from "../extensions-official/snippets/support/library.ts";
import { editorIn, useWindows } from "../extensions-official/snippets/support/window.ts";
import { createUser, writeFiles } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { attempt, cappedUser, hugeFile, saying, slowTest, times } from "./capped.ts";

const MAY_ADD = { permissions: ["extension:org.tabext.snippets"] };
const add = (snippet) =>
  `return tabext.commands.call("org.tabext.snippets", "add", { snippets: [${snippet}] })`;

test("a snippet is refused past its length, with its formatting or without", async () => {
  const outcomes = await attempt(
    {
      text: add(`{ key: "a", expand: "x".repeat(2_000_001) }`),
      formatted: add(`{ key: "a", expand: "x", html: "x".repeat(5_000_000) }`),
    },
    MAY_ADD,
  );
  expect(JSON.stringify(outcomes.text)).toContain("2,000,000 characters");
  expect(JSON.stringify(outcomes.formatted)).toContain("5,000,000 characters");
});

slowTest("a full library takes no more, and stays whole", async () => {
  const snippets = times(300_000, (at) => ({ key: `k${at}`, expand: "x" }));
  const user = cappedUser(withLibrary(snippets), { seconds: 60 });
  const outcomes = await attempt({ full: add(`{ key: "a", expand: "y" }`) }, { user, ...MAY_ADD });
  expect(outcomes).toEqual({ full: saying("300,000 snippets") });
  expect(libraryOf(user).snippets).toHaveLength(300_000);
});

slowTest("a full library reaches a new device by sync, and so does an edit of it", async () => {
  const [sender, receiver] = [userWithLibrary(300_000), createUser()];
  for (const user of [sender, receiver]) {
    onTestFinished(user.remove);
    await user.output(["sync", join(sender.root, "shared")]);
  }
  expect(libraryOf(receiver).snippets).toHaveLength(300_000);

  const edited = readHome(sender, LIBRARY).replace("This is the text of snippet 5.", "Edited");
  writeFiles(sender.home, { [LIBRARY]: edited });
  for (const user of [sender, receiver]) await user.output(["sync"]);
  expect(libraryOf(receiver).snippets[5].expand).toBe("Edited");
});

describe.skipIf(lacks("chromium"))("the editor of a capped host", () => {
  const openWindow = useWindows();

  test("refuses a huge image, and ignores the rest of a huge search", async () => {
    const user = cappedUser(
      withLibrary([
        { key: "rich", expand: "a", html: "<b>a</b>" },
        { key: "other", expand: "b" },
      ]),
    );
    const { frame, row, sees } = await editorIn(await openWindow(user));
    await row("rich").click();
    await frame.locator("input[type=file]").setInputFiles(hugeFile(user.root, "huge.png"));
    await sees("huge.png is larger than 2 MB");

    await frame
      .getByPlaceholder("Search", { exact: true })
      .fill("rich".padEnd(1000) + "z".repeat(100_000));
    await row("other").waitFor({ state: "detached" });
    expect(await row("rich").count()).toBe(1);
  });
});
