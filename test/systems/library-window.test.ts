import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { createUser, writeFiles } from "../support/home.ts";
import { startScreen, until } from "../support/x11.ts";
import { openScreenReader } from "./apps/screen-reader.ts";
import { lacksApps } from "./desk.ts";

const WINDOW = "Tabext ;;";
const ID = "com.example.picker";

const PICKER = {
  "Config.yaml": `
name: Picker
identifier: ${ID}
version: 1.0.0
main: main.ts
commands: [{ id: file, title: Read a file }, { id: folder, title: Fill a folder }]
options: [{ identifier: notes, type: string, label: Notes, multiline: true }]
`,
  "main.ts": `
import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ commands, files }) => {
  commands.register("file", async () => {
    const path = await files.choose({ title: "Pick", type: "file", access: "read" });
    return { message: path ? "It says " + (await files.readText(path)) : "Nothing was chosen" };
  });
  commands.register("folder", async () => {
    const path = await files.choose({ title: "Pick", type: "folder", access: "write" });
    await files.write(path + "/made.txt", "made");
    return { message: "Filled" };
  });
});`,
};

describe.skipIf(lacksApps)("the library window, with the real mouse and keyboard", () => {
  let screen, user, reader;

  beforeAll(async () => {
    screen = await startScreen();
    user = createUser({ "window.json": { version: 1, welcomed: true } });
    await user.output(["install", user.folder("Picker.tabext", PICKER), "--yes"]);
    reader = openScreenReader(screen);
    await user.start({ env: { ...screen.env, TABEXT_ICON_API: "" } });
    await user.output(["start"], { env: screen.env });
    return async () => {
      await user.remove();
      await screen.stop();
    };
  });

  const shows = (text) => expect.poll(() => reader("windowText", WINDOW)).toContain(text);
  const activeTitle = () => screen.xdotool("getactivewindow", "getwindowname").catch(() => "");
  const permissions = async () =>
    (await user.json(["permissions", ID])).permissions.map(({ permission }) => permission);

  async function click(name, title = WINDOW) {
    const { x, y } = await until(() => reader("placeOf", title, name), `the widget ${name}`);
    await screen.click(x, y);
  }

  /** Clicks these in the chooser that has this title, and waits for it to close. */
  async function choose(title, ...names) {
    await expect.poll(activeTitle).toBe(title);
    for (const name of names) await click(name, title);
    await expect.poll(activeTitle).toBe(WINDOW);
  }

  test("a file from the native chooser is imported", async () => {
    const name = "Zoë's list #1.csv";
    writeFiles(user.root, { [name]: "abbreviation,content\n!one,uno\n" });
    await click("Extensions");
    await click("Choose a file…");
    await choose("Select Files", "Home", name, "Open");
    await expect.poll(() => user.output(["expand", "!one"])).toBe("uno");
  });

  test("an extension gets the file that is chosen for it, and nothing on Cancel", async () => {
    const title = "Pick (Picker will be able to read it)";
    await click("Picker");
    await click("Read a file");
    await choose(title, "Cancel");
    await shows("Nothing was chosen");
    expect(await permissions()).toEqual([]);

    const name = "50% Zoë.txt";
    writeFiles(user.root, { [name]: "hello" });
    await click("Read a file");
    await choose(title, name, "Choose");
    await shows("It says hello");
    expect(await permissions()).toEqual([`files:read:${join(user.root, name)}`]);
  });

  test("an extension can write in the folder that is chosen for it", async () => {
    const title = "Pick (Picker will be able to change it)";
    const folder = user.folder("A shared folder");
    await click("Fill a folder");
    await choose(title, "A shared folder", "Choose");
    await shows("Filled");
    expect(readFileSync(join(folder, "made.txt"), "utf8")).toBe("made");
  });

  test("Alt+Left and the mouse's side buttons go back and forward", async () => {
    await click("Statistics");
    await shows("Keystrokes saved");
    await screen.press("alt+Left");
    await shows("Recent use");
    await screen.xdotool("click", 9);
    await shows("Keystrokes saved");
    await screen.xdotool("click", 8);
    await shows("Recent use");
  });

  test("closing it saves what is being typed", async () => {
    await click("Notes");
    await screen.type("Be brief.");
    await shows("Be brief.");
    await screen.press("alt+F4");
    await expect.poll(() => user.output(["option", ID, "notes"])).toBe("Be brief.\n");
  });
});
