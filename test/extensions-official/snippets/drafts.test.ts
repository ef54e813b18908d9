import { describe, expect, test } from "vitest";
import { patternFault } from "../../../extensions-official/snippets/editor/page/pattern-fault.ts";
import { patternFault as hostsFault } from "../../../host/engine/typing/patterns.ts";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { daysAgo, libraryOf, readHome, withLibrary } from "./support/library.ts";
import { editorIn, useWindows } from "./support/window.ts";

const work = { id: "work", name: "Work", color: "#3b82f6" };
const address = { key: "addr", label: "Address", expand: "Harbour Road" };

test.each(["#(\\d+);", "(a", "a(?=b)", "(a)\\1", "a*", "\\Qa", "(ab){900}c{900}", "(?i)é+"])(
  "the form and the host agree on the expression %s",
  (pattern) => {
    expect(Boolean(patternFault(pattern))).toBe(Boolean(hostsFault(pattern)));
  },
);

describe.skipIf(lacks("chromium"))("a draft", () => {
  const openWindow = useWindows();

  async function openAddress(files) {
    const user = testUser(files);
    const editor = await editorIn(await openWindow(user));
    await editor.row("Address").click();
    return { user, ...editor };
  }

  test("follows changes to the fields that it leaves alone, and tells of the others", async () => {
    const { user, field, sees, save } = await openAddress(withLibrary([address], [work]));
    await field("Content").fill("Mill Lane");
    await field("Title").fill("Mine");
    const changes = { category: "work", abbreviation: "!a", word_boundary: true, label: "Theirs" };
    user.write(withLibrary([{ ...address, ...changes }], [work]));
    await sees("has set the title to “Theirs”");
    expect(await field("Category").inputValue()).toBe("work");
    await save();
    expect(libraryOf(user).snippets).toEqual([
      { id: "addr", ...address, ...changes, label: "Mine", expand: "Mill Lane" },
    ]);
  });

  test("undoes no change that the page has not heard of", async () => {
    const user = testUser(withLibrary([address], [work]));
    const host = await user.start();
    const { button, field, row, sees } = await editorIn(await openWindow(user, { host }));
    await row("Address").click();
    await field("Content").fill("Mill Lane");
    host.child.kill("SIGSTOP");
    await button("Save")
      .click()
      .finally(() => {
        user.write(withLibrary([{ ...address, category: "work", description: "new" }], [work]));
        host.child.kill("SIGCONT");
      });
    await sees(/^Saved$/);
    expect(libraryOf(user).snippets).toMatchObject([
      { category: "work", description: "new", expand: "Mill Lane" },
    ]);
  });

  test.each([
    ["the library", withLibrary([address]), undefined],
    [
      "config.json",
      { "config.json": `{"snippets": [/* why */ ${JSON.stringify({ ...address, tag: 1 })}]}` },
      ["/* why */", '"tag": 1'],
    ],
  ])("goes along when its snippet is deleted from %s", async (_, files, config_extras) => {
    const { user, frame, button, field, sees } = await openAddress(files);
    await field("Key").fill("mill");
    await field("Content").fill("Mill Lane");
    await button("Delete").click();
    await button("Keep editing").click();
    await button("Delete").click();
    await frame.getByRole("dialog").getByRole("button", { name: "Save" }).click();
    await sees("Type less");
    const any = expect.any(String);
    expect(libraryOf(user).snippets).toEqual([
      { ...address, id: any, key: "mill", expand: "Mill Lane", deleted_at: any, config_extras },
    ]);
    expect(readHome(user, "config.json")).not.toContain("Mill Lane");
  });

  const inKate = (snippets) => ({
    "config.json": { app_snippets: [{ bundle_id: "kate", snippets }] },
  });

  test.each([
    [
      "is in Recently Deleted",
      withLibrary([address]),
      withLibrary([{ ...address, deleted_at: daysAgo(0) }]),
    ],
    ["was erased elsewhere", withLibrary([address]), withLibrary([])],
    ["has left config.json", inKate([address]), inKate([]), ["kate"]],
  ])(
    "says that its snippet %s, and saving brings it back",
    async (remark, before, after, apps?) => {
      const { user, frame, button, sees } = await openAddress(before);
      await sees(/^Saved$/);
      user.write(after);
      await sees(remark);
      expect(await frame.locator(".footer [role=status]").textContent()).toBe("Deleted");
      await button("Save").click();
      await sees(/^Saved$/);
      expect(libraryOf(user).snippets).toEqual([{ id: expect.any(String), ...address, apps }]);
    },
  );

  test("is checked at each field, and not saved with a new fault", async () => {
    const { user, frame, button, field, sees, save } = await openAddress(withLibrary([address]));
    async function expectFault(name, text) {
      await frame.locator(".fault", { hasText: text }).waitFor();
      expect(await field(name).getAttribute("aria-invalid")).toBe("true");
    }
    await frame.getByText("More options").click();
    await field("Abbreviation").fill("x".repeat(201));
    await expectFault("Abbreviation", "at most 200 characters");
    await field("Abbreviation").fill("#(\\d+;");
    await field("The abbreviation is a regular expression").check();
    await expectFault("Abbreviation", "missing closing )");
    await field("URL").check();
    await expectFault("Content", "such as https://");
    await field("Delay between keys (ms)").fill("900");
    await expectFault("Delay between keys (ms)", "from 0 to 200");
    expect(await accessibilityFaults(frame)).toEqual([]);
    await button("Save").click();
    await sees("Not saved.");
    expect(libraryOf(user).snippets).toEqual([{ id: "addr", ...address }]);

    await field("Abbreviation").fill("#(\\d+);");
    await field("Content").fill("{{base}}/$1");
    await field("Delay between keys (ms)").fill("");
    await save();
  });

  test("is saved in spite of a fault that its snippet had before", async () => {
    const { field, sees, save } = await openAddress(
      withLibrary([{ ...address, abbreviation: "(", regex: true }]),
    );
    await sees("This is no regular expression");
    await field("Content").fill("Mill Lane");
    await save();
  });
});
