import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createUser } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../support/x11.ts";

describe.skipIf(lacks(...SCREEN_PACKAGES))("the current project, on a real desktop", () => {
  let user, screen, app;
  const project = (name) => ({
    ".tabext.json": { snippets: [{ key: "here", expand: name }] },
    "src/a.ts": "",
  });

  beforeAll(async () => {
    user = createUser({ "config.json": {} });
    for (const name of ["alpha", "beta"]) user.folder(name, project(name));
    screen = await startScreen();
    await user.start({ env: screen.env });
    app = await screen.openGtk();
  });
  afterAll(async () => {
    await user?.remove();
    await screen?.stop();
  });

  async function begin(keys) {
    await screen.press("Escape");
    await app.focus("view");
    await app.setText("", "view");
    await screen.press("End");
    await screen.type(keys);
  }

  async function acceptHere() {
    await screen.press("Tab");
    const isServed = (text) => text !== "" && (!text.includes(";;") || text.includes("\t"));
    await until(async () => isServed(await app.text("view")), "the Tab");
    return app.text("view");
  }

  async function insertHere() {
    await begin(";;here");
    return acceptHere();
  }

  it("follows an editor's title, and keeps one that is picked in the popup", async () => {
    await screen.xdotool("set_window", "--class", "Code", "--classname", "code", app.window);
    // An app's class is read when it takes the focus.
    await screen.openXterm({ cwd: user.root });
    for (const name of ["alpha", "beta"]) {
      const title = `a.ts (${join(user.root, name, "src")}) - Code`;
      await screen.xdotool("set_window", "--name", title, app.window);
      await expect.poll(insertHere).toBe(name);
    }

    // Nothing outside the page tells when it has been drawn, so the clicks slow down until they land.
    let seconds = 0;
    const click = (x, y) =>
      screen.xdotool("mousemove", x, y, "sleep", seconds, "click", 1, "sleep", seconds);
    await until(async () => {
      seconds += 0.4;
      await begin(";;here");
      await screen.findWindow("Tabext popup");
      const { x, y, height } = await windowBounds(screen, "Tabext popup");
      await click(x + 50, y + height - 18);
      await click(x + 80, y + 99);
      return (await acceptHere()) === "alpha";
    }, "the switch");
    expect(await insertHere()).toBe("alpha");
  });
});
