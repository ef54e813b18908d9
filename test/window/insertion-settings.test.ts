import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { readHome } from "../extensions-official/snippets/support/library.ts";
import { useWindows } from "../extensions-official/snippets/support/window.ts";
import { accessibilityFaults } from "../support/browser.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

const CONFIG = `{
  "settings": {
    "app_insertion": {
      // Loses keys.
      "Kate": { "Insert": "Type", "key_delay": "5" },
      "faulty": { "insert": "keys" }
    }
  }
}`;

describe.skipIf(lacks("chromium"))("Settings, Inserting text", () => {
  const openWindow = useWindows();

  async function open(config) {
    const user = testUser({ "config.json": config });
    const page = await openWindow(user);
    await page.getByRole("navigation").getByRole("button", { name: "Settings" }).click();
    const field = (label) => page.getByLabel(label, { exact: true });
    const text = () => readHome(user, "config.json");
    async function enter(label, value) {
      await field(label).fill(value);
      await field(label).press("Enter");
    }
    return { user, page, field, enter, text, settings: () => parse(text()).settings };
  }

  test("saves the two values for all apps, and refuses a delay out of range", async () => {
    const { page, field, enter, settings } = await open({});
    expect(await field("Insert text").inputValue()).toBe("auto");
    await field("Insert text").selectOption("By pasting");
    await enter("Delay between keys", "201");
    await page.getByText("It must be a number from 0 to 200.").waitFor();
    await enter("Delay between keys", "20");
    await expect.poll(settings).toEqual({ insert: "paste", key_delay: 20 });
  });

  test("adds, changes and removes an app, and leaves the other entries as written", async () => {
    const { user, page, field, enter, text, settings } = await open(CONFIG);
    const entry = () => settings().app_insertion["org.gnome.gedit"];
    expect(await field("Insert text in Kate").inputValue()).toBe("type");
    expect(await field("Delay between keys in Kate").inputValue()).toBe("5");

    await enter("Apps with their own settings", "kate");
    await page.getByText("Kate is in the list already.").waitFor();
    await enter("Apps with their own settings", " org.gnome.gedit ");
    await field("Insert text in org.gnome.gedit").waitFor();
    // The refusal of the second change overtakes the saving of the first, and must outlast it.
    const { pid } = JSON.parse(readHome(user, "running.json"));
    process.kill(pid, "SIGSTOP");
    await field("Insert text in org.gnome.gedit").selectOption("By pasting");
    await enter("Delay between keys in org.gnome.gedit", "-1");
    process.kill(pid, "SIGCONT");
    await expect.poll(entry).toEqual({ insert: "paste" });
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByText("It must be a number from 0 to 200.").waitFor();
    await enter("Delay between keys in org.gnome.gedit", "0");
    await expect.poll(entry).toEqual({ insert: "paste", key_delay: 0 });
    await field("Insert text in org.gnome.gedit").selectOption("As for all apps");
    await expect.poll(entry).toEqual({ key_delay: 0 });

    await field("Remove org.gnome.gedit").click();
    await field("Remove org.gnome.gedit").waitFor({ state: "detached" });
    expect(text()).toBe(CONFIG);
  });
});
