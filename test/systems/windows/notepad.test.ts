// The portable zip, as a user gets it, with real keys in Wine's Notepad.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { unzipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { writeFiles } from "../../support/home.ts";
import { inkIn, watchScreen } from "../../support/pictures.ts";
import { everydayTrials } from "../trials.ts";
import { openNotepad } from "./support/apps.ts";
import { useWineDesk } from "./support/desk.ts";
import { lacksWine } from "./support/wine.ts";

const FOREIGN = "Grüße, 世界 🙂\nzweite Zeile";

async function unpackZip(wine) {
  const script = sourcePath(".scripts", "package.mjs");
  const { stdout } = await promisify(execFile)(process.execPath, [script]);
  const zip = stdout.split("\n").find((line) => /win.*\.zip$/.test(line));
  const files = Object.entries(unzipSync(readFileSync(zip))).filter(
    ([name]) => !name.endsWith("/"),
  );
  const folder = writeFiles(join(wine.driveC, "My tools"), Object.fromEntries(files));
  return ["cmd", "/c", wine.pathOf(join(folder, "Tabext", "tabext.cmd"))];
}

describe.skipIf(lacksWine)("the zip for Windows", () => {
  const desk = useWineDesk({
    snippets: [{ key: "greeting", abbreviation: "qgr", expand: FOREIGN }],
    settings: { appearance: "dark" },
    prepare: unpackZip,
  });
  beforeAll(async () => {
    desk.app = await openNotepad(desk.wine, desk.eyes);
  });

  everydayTrials(desk.gives, { isBlind: false });

  test("text of any script and several lines comes by abbreviation and by the popup", () =>
    desk.gives("qgr, and ;;greeting\t. Bye", `${FOREIGN}, and ${FOREIGN}. Bye`));

  test("the popup shows below the caret with its text, and leaves the keyboard with Notepad", async () => {
    const { screen, app, eyes } = desk;
    await app.enter();
    const watch = await watchScreen(screen);
    await screen.type(`\n\n${" ".repeat(30)};;greeting`);
    const { left, top } = await watch.panel();
    expect(top - app.y).toBeGreaterThan(45);
    expect(top - app.y).toBeLessThan(90);
    expect(left - app.x).toBeGreaterThan(80);
    expect(
      await inkIn(screen, { x: left + 40, y: top + 10, width: 200, height: 26 }),
    ).toBeGreaterThan(50);
    expect(await eyes.focus()).toBe(app.window);
    await screen.press("Escape");
    await watch.gone();
  });

  test("doctor finds the sandbox, the keys and the painter in order", async () => {
    const { stdout } = await desk.host.tabext("doctor", "--json");
    const { capabilities } = JSON.parse(stdout);
    const working = capabilities.filter(({ works }) => works).map(({ name }) => name);
    expect(working).toEqual(
      expect.arrayContaining(["Sandbox", "Extensions", "Keys and clipboard"]),
    );
    expect(capabilities.map(({ name }) => name)).not.toContain("Painting");
  });
});
