import { describe, expect, test } from "vitest";
import { openZsh } from "./apps/terminals.ts";
import { lacksApps, useDesk } from "./desk.ts";

describe.skipIf(lacksApps)("zsh, in a terminal that warns of pastes", () => {
  const desk = useDesk((screen) => openZsh(screen, { warnsOfPastes: true }), { listens: true });

  test.each([0, 90])("Enter runs a case command that is typed %i ms a key", async (interval) => {
    const command = `case a in a) echo ${interval} ;;esac`;
    await desk.app.enter();
    await desk.screen.type(`${command}\n`, interval);
    await expect.poll(desk.app.lastRun).toBe(command);
  });

  test("the warning gets no arrows, and the notice is true", async () => {
    await desk.app.enter();
    await desk.screen.type("qblk");
    await desk.screen.activate(await desk.screen.findWindow("Unsafe Paste"));
    await expect.poll(desk.notices).toContain("The caret stays at the end");
    expect(await desk.notices()).not.toMatch(/inserted|did not take/);
    await desk.screen.press("alt+p");
    await expect.poll(desk.app.text).toBe("Begin 🙂\nIn 🙂\nEnd");
  });
});
