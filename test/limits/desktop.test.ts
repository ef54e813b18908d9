import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { contentsOf } from "../../host/desktop/linux/clipboard/contents.ts";
import { answerRequest } from "../../host/desktop/x11/clipboard/selection-answer.ts";
import { Connection, CURRENT_TIME } from "../../host/desktop/x11/connection.ts";
import { lacks } from "../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";
import { cappedUser, slowTest } from "./capped.ts";

const snippets = [
  { key: "pasted", abbreviation: "!p", expand: "✓", insert: "paste" },
  { key: "undone", abbreviation: "!u", expand: "u".repeat(5000) },
  { key: "kept", abbreviation: "!k", expand: "k".repeat(5001) },
  { key: "regex", abbreviation: "<(a+)>", regex: true, expand: "matched" },
  { key: "q".repeat(300), expand: "found" },
];

describe.skipIf(lacks(...SCREEN_PACKAGES))("a capped host on a desktop", () => {
  let screen, gtk;
  beforeAll(async () => {
    screen = await startScreen();
    gtk = await screen.openGtk();
    return () => screen.stop();
  });

  async function startHost(field = "view") {
    await gtk.setText("", "view");
    await gtk.focus(field);
    return cappedUser({ "config.json": { snippets } }).start({ env: screen.env });
  }

  async function gives(keys, expected) {
    await gtk.setText("", "view");
    await screen.press("End");
    await screen.type(keys, 2);
    await expect.poll(() => gtk.text("view")).toBe(expected);
  }

  /** Another program that owns the clipboard. */
  async function ownClipboard(answer) {
    const x = await Connection.open(screen.env.DISPLAY);
    onTestFinished(() => x.close());
    x.on("SelectionRequest", (request) => answer(x, request));
    x.client.SetSelectionOwner(x.createWindow(), await x.atom("CLIPBOARD"), CURRENT_TIME);
    await x.roundTrip();
  }

  test("a query, an expression and Backspace reach only so far", async () => {
    await startHost();
    await gives(`;;${"q".repeat(200)}\t`, "found");
    await gives(`;;${"q".repeat(201)}\t`, `;;${"q".repeat(201)}\t`);
    await gives(`<${"a".repeat(98)}>`, "matched");
    await gives(`<${"a".repeat(99)}>!p`, `<${"a".repeat(99)}>✓`);
    await gives("!k", "k".repeat(5001));
    await screen.press("BackSpace");
    await expect.poll(() => gtk.text("view")).toBe("k".repeat(5000));
  });

  slowTest("Backspace undoes the longest expansion that it may", async () => {
    await startHost();
    await gives("!u", "u".repeat(5000));
    await screen.press("BackSpace");
    await expect.poll(() => gtk.text("view")).toBe("!u");
  });

  test("a clipboard's owner that says nothing holds up no paste", async () => {
    await startHost();
    await ownClipboard(() => {});
    await gives("!p.", "✓.");
  });

  test("of a clipboard that is too large, the formats before the limit are kept", async () => {
    await startHost();
    const contents = contentsOf({ text: "mine" });
    contents.set("image/png", { type: "image/png", unit: 8, data: Buffer.alloc(1500 * 2 ** 20) });
    await ownClipboard((x, request) => answerRequest(x, request, contents, CURRENT_TIME));
    await gives("!p.", "✓.");
    await expect.poll(() => screen.clipboard()).toBe("mine");
    expect(await screen.selectionBytes("image/png")).toBeUndefined();
  });

  test("of an image that is slow to encode, the PNG is kept", async () => {
    await startHost();
    const contents = contentsOf({ text: "mine" });
    for (const type of ["image/bmp", "image/png"]) {
      contents.set(type, { type, unit: 8, data: Buffer.from(type) });
    }
    await ownClipboard((x, request) => {
      setTimeout(() => answerRequest(x, request, contents, CURRENT_TIME), 200);
    });
    await gives("!p.", "✓.");
    await expect.poll(() => screen.clipboard()).toBe("mine");
    expect(String(await screen.selectionBytes("image/png"))).toBe("image/png");
    expect(await screen.selectionBytes("image/bmp")).toBeUndefined();
  });

  test("an app that never pastes gets the keys, and the clipboard comes back", async () => {
    await startHost("readonly");
    await screen.copy("mine");
    await screen.type("!p", 2);
    await expect.poll(() => screen.selectionBytes("TARGETS").then(String)).toContain("MULTIPLE");
    expect(await screen.clipboard()).toBe("mine");
    await gtk.focus("view");
    await gives("on", "on");
  });

  /** A stand-in for gjs that starts as the real shell does, and loads no page. */
  async function startWithShell(then) {
    const user = cappedUser();
    const display = { screens: [{ x: 0, y: 0, width: 9, height: 9 }], scale: 1 };
    const reports = [{ type: "display", display }, { type: "started" }];
    const lines = reports.map((report) => `echo '${JSON.stringify(report)}'`);
    const bin = user.folder("bin", {
      gjs: ["#!/bin/sh", 'printf x >> "$HOME/starts"', ...lines, then].join("\n"),
      "../starts": "",
    });
    chmodSync(join(bin, "gjs"), 0o755);
    const host = await user.start({ env: { ...screen.env, PATH: `${bin}:${user.env.PATH}` } });
    // Its consent needs the shell.
    const offered = user.folder("Offered.tabext", {
      "Config.json": { name: "Offered", snippets: [{ key: "a", expand: "b" }] },
    });
    await user.output(["open", offered]);
    return { host, starts: () => readFileSync(join(user.root, "starts"), "utf8").length };
  }

  test("a window shell that keeps dying is restarted five times", async () => {
    const { host, starts } = await startWithShell("sleep 0.2");
    await expect.poll(() => host.log).toContain("cannot be shown");
    expect(starts()).toBe(6);
  });

  slowTest("a window shell whose pages never load is restarted, and then given up", async () => {
    const { host, starts } = await startWithShell("exec cat > /dev/null");
    await expect.poll(() => host.log, { timeout: 300_000 }).toContain("Its pages did not load");
    expect(starts()).toBe(6);
  });
});
