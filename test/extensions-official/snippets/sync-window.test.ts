import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { accessibilityFaults } from "../../support/browser.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { libraryOf, readHome } from "./support/library.ts";
import { editorIn, settingsIn, useWindows } from "./support/window.ts";

const address = { key: "addr", label: "Address", expand: "Harbour Road" };

describe.skipIf(lacks("chromium"))("sync in the window", () => {
  const openWindow = useWindows();

  test("a config.json that is made anew while sync is off deletes nothing", async () => {
    const config = { trigger: "::", snippets: [{ key: "sig", expand: "Mine" }] };
    const [first, second] = [testUser({ "config.json": config }), testUser()];
    const folder = first.folder("shared");
    for (const user of [first, second]) await user.output(["sync", folder]);
    const host = await first.start();
    const { button } = await settingsIn(await openWindow(first, { host }));
    await button("Turn off").click();
    await button("Choose sync folder…").waitFor();
    expect((await first.run(["sync"])).stderr).toContain("Sync is off");
    await expect.poll(() => libraryOf(first).sync_base).toBeUndefined();

    await host.stop();
    rmSync(join(first.home, "config.json"));
    await first.start();
    await expect.poll(() => readHome(first, "config.json")).toContain("Best regards");
    await first.output(["sync", folder]);
    await second.output(["sync"]);
    for (const user of [first, second]) {
      expect(JSON.parse(readHome(user, "config.json"))).toMatchObject(config);
    }
  });

  test("a synced snippet of config.json is in Recently Deleted once", async () => {
    const [first, second] = [testUser({ "config.json": { snippets: [address] } }), testUser()];
    const folder = first.folder("shared");
    for (const user of [first, second]) await user.output(["sync", folder]);
    const { button, row } = await editorIn(await openWindow(first));
    await row("Address").click();
    await button("Delete").click();
    await expect.poll(() => readHome(first, "config.json")).not.toContain("Harbour");
    for (const user of [first, second, first]) {
      await user.output(["sync"]);
      expect(libraryOf(user).snippets).toMatchObject([{ deleted_at: expect.any(String) }]);
    }
  });

  test("a value that joining has replaced is named, and can be put back", async () => {
    const own = (trigger, font_size) => ({ "config.json": { trigger, settings: { font_size } } });
    const [first, second] = [testUser(own("::", 12)), testUser(own("//", 20))];
    const folder = first.folder("shared");
    await first.output(["sync", folder]);
    const { stderr } = await second.run(["sync", folder]);
    expect(stderr).toContain("The setting trigger was “//” here, and is now “::”");

    const { frame, button } = await settingsIn(await openWindow(second));
    const trigger = frame.getByRole("group", { name: /setting trigger/ });
    await trigger.waitFor();
    expect(await accessibilityFaults(frame)).toEqual([]);
    await trigger.getByRole("button", { name: "Put back" }).click();
    await trigger.waitFor({ state: "detached" });
    await button("Dismiss").click();
    await frame.getByText("What sync changed here").waitFor({ state: "detached" });
    for (const user of [second, first]) {
      await user.output(["sync"]);
      const config = JSON.parse(readHome(user, "config.json"));
      expect(config).toEqual({ trigger: "//", settings: { font_size: 12 } });
    }
  });

  test("Refresh syncs at once when a missing folder is back", async () => {
    const user = testUser();
    const folder = user.folder("shared");
    await user.output(["sync", folder]);
    rmSync(folder, { recursive: true });
    const { button, sees } = await settingsIn(await openWindow(user));
    await button("Refresh").click();
    await sees("is missing");
    mkdirSync(folder);
    await button("Refresh").click();
    await sees("Up to date");
  });
});
