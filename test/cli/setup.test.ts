import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  desktopEntry,
  execLine,
  withDefaults,
  withoutDefaults,
} from "../../host/os/linux/desktop-entry.ts";
import { writeFiles } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { scratchFolder, zipOf } from "../support/packages.ts";
import { testUser } from "../support/user.ts";

const CHOICES =
  "[Added Associations]\ntext/plain=editor.desktop;\n\n[Default Applications]\napplication/x-tabext=zip.desktop;\n";

it("comes first among a type's default apps, and gives the earlier choice back", () => {
  const types = ["application/x-tabext", "application/x-other"];
  const changed = withDefaults(CHOICES, "tabext.desktop", types);
  expect(changed).toContain("application/x-tabext=tabext.desktop;zip.desktop;\n");
  expect(withDefaults(changed, "tabext.desktop", types)).toBe(changed);
  expect(withoutDefaults(changed, "tabext.desktop")).toBe(CHOICES);
});

describe.skipIf(lacks("libglib2.0-bin", "shared-mime-info"))("on a Linux desktop", () => {
  it("setup makes Tabext the app for its files, and undo takes it all back", async () => {
    const user = testUser();
    const zip = zipOf({ "Config.yaml": "name: A" });
    const names = ["a.tabext", "b.popclipextz", "c.popclipext", "D.TABEXT"];
    writeFiles(user.root, {
      ...Object.fromEntries(names.map((name) => [name, zip])),
      ".config/mimeapps.list": CHOICES,
    });
    const gio = (...args) =>
      execFileSync("gio", args, { env: user.env, cwd: user.root, encoding: "utf8" });
    const appFor = (name) => {
      const type = /content-type: (.+)/.exec(gio("info", "-a", "standard::content-type", name))[1];
      return gio("mime", type).split("\n")[0];
    };
    const autostart = join(user.root, ".config/autostart/tabext.desktop");

    await user.output(["setup"]);
    for (const name of names) expect(appFor(name)).toContain("tabext.desktop");
    expect(readFileSync(autostart, "utf8")).toMatch(/^Exec=env TABEXT_HOME=.* start/m);

    await user.output(["setup", "--undo"]);
    for (const name of names) expect(appFor(name)).not.toContain("tabext");
    expect([autostart, join(user.root, ".local/share/tabext")].filter(existsSync)).toEqual([]);
    expect(readFileSync(join(user.root, ".config/mimeapps.list"), "utf8")).toBe(CHOICES);
  });

  it("doctor sees an entry that the desktop has switched off, and one of an earlier release", async () => {
    const user = testUser();
    const autostart = join(user.root, ".config/autostart/tabext.desktop");
    const report = async () =>
      (await user.json(["doctor"])).capabilities.find(({ name }) => name === "Setup");
    const saying = (works, words) => ({ works, detail: expect.stringContaining(words) });
    await user.output(["setup"]);
    const entry = readFileSync(autostart, "utf8");
    for (const line of ["Hidden=true", "X-GNOME-Autostart-enabled = false"]) {
      writeFileSync(autostart, `${entry}${line}\n`);
      expect(await report()).toMatchObject(saying(true, "login is off"));
    }
    writeFileSync(autostart, entry.replace(/^Exec=.*/m, "Exec=/old/node /old/tabext.js start"));
    expect(await report()).toMatchObject(saying(false, 'Run "tabext setup"'));
    await user.output(["setup"]);
    expect(await report()).toMatchObject(saying(true, "login is on"));
  });

  it("a launcher passes on any path as it is", async () => {
    const folder = scratchFolder();
    const awkward = "a b \"c\" 'd' $HOME `e` \\f 100% %F é";
    const output = join(folder, "argument");
    const script = "require('fs').writeFileSync(process.argv[1], process.argv[2])";
    const Exec = execLine([process.execPath, "-e", script, output, awkward]);
    writeFiles(folder, { "app.desktop": desktopEntry({ Name: "App", Exec }) });
    execFileSync("gio", ["launch", join(folder, "app.desktop")], {
      env: { PATH: process.env.PATH, HOME: folder },
    });
    await expect.poll(() => readFileSync(output, "utf8")).toBe(awkward);
  });
});
