import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expandsAfterPassword } from "../support/x11/typist.ts";
import { openGtk4 } from "./apps/gtk4.ts";
import { lacksApps, useDesk } from "./desk.ts";

describe.skipIf(lacksApps)("GTK 4", () => {
  const desk = useDesk(openGtk4, { listens: true });

  test.each([
    ["hidden", 0],
    ["hidden", 60],
    ["password", 15],
  ])("nothing expands in the %s entry, at %i ms a key", async (name, interval) => {
    const field = desk.app.field(name);
    await desk.gives("qem;;email.", "qem;;email.", { field, interval });
    await expandsAfterPassword(desk.screen, desk.app.field("entry"), "qem", "dana@example");
    expect(await field.text()).toBe("qem;;email.");
    expect(await desk.notices()).toBe("");
  });

  test("in a list, where Backspace might delete an item, nothing is pressed", async () => {
    await desk.app.field("entry").enter();
    await desk.app.call("enterList");
    await desk.screen.type("qem", 60);
    await expect.poll(desk.notices).toContain("does not show what was typed");
    expect(await desk.app.call("keysInList")).toEqual(["q", "e", "m"]);
  });

  test("an expansion that could not go in is not in the statistics", async () => {
    await desk.app.call("enterList");
    await desk.screen.type("qsig", 60);
    await expect.poll(desk.notices).toContain("Best regards");
    await desk.gives("qwd.", "word.", { field: desk.app.field("entry") });
    const counted = () =>
      JSON.parse(readFileSync(join(desk.user.home, "usage.json"), "utf8")).uses.map(
        ({ key }) => key,
      );
    await expect.poll(counted).toContain("word");
    expect(counted()).not.toContain("signature");
  });
});
