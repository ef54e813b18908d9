import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { Emitter } from "../../../host/base/emitter.ts";
import { threadLauncher } from "../../../host/desktop/win32/helper-thread.ts";
import { withObjects } from "../../../host/desktop/win32/native/com.ts";
import { Hooks, native } from "../../../host/desktop/win32/native/hooks.ts";
import { pause } from "../../../host/desktop/win32/native/own-window.ts";
import { openAutomation } from "../../../host/desktop/win32/native/ui-automation.ts";
import { WM } from "../../../host/desktop/win32/native/user32.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { erasing, insert, PASTED } from "../../desktop/contract.ts";
import { hands, hasHands, useDesktop } from "./hands.ts";

const block = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

describe.runIf(hasHands)("the Windows desktop", () => {
  const now = useDesktop();

  test("it names the app by its program, and follows its title", async () => {
    expect(now.desktop.focus()).toMatchObject({ app: { id: "notepad.exe", name: "notepad" } });
    const { top } = await hands.bounds("notepad");
    await hands.eyes("setText", top, "notes.txt - Notepad");
    await expect.poll(() => now.heard.titles).toContain("notes.txt - Notepad");
  });

  test("the anchor is the caret", async () => {
    await hands.type("\n\nabc");
    await now.shows("\n\nabc");
    const [field, caret] = [await hands.bounds("notepad"), await now.desktop.anchor()];
    expect(caret.height).toBeGreaterThan(10);
    expect(Math.floor((caret.y - field.y) / caret.height)).toBe(2);
    expect(caret.x - field.x).toBeGreaterThan(15);
    expect(caret.x - field.x).toBeLessThan(45);
  });

  test("a password field is known before its first key is reported, and is never read", async () => {
    let wasKnown;
    now.heard.react = ({ type }) =>
      void (type === "text" && (wasKnown ??= now.desktop.inPasswordField()));
    await hands.enter("password");
    await hands.type("abc");
    await now.hears("abc");
    expect(wasKnown).toBe(true);
    expect(await now.desktop.readField()).toBeUndefined();
    expect(await now.desktop.edit(() => ({ erase: erasing("abc"), steps: [] }))).toBe("not-there");
  });

  test.each(["list", "readOnly"])("no Backspace goes to the control %s", async (name) => {
    await hands.enter(name);
    expect(await now.desktop.edit(() => ({ erase: erasing("abc"), steps: [] }))).toBe("not-there");
  });

  test("a held key is heard as often as the app types it", async () => {
    await hands.xdotool("keydown", "j", "sleep", 1.2, "keyup", "j", "key", "k");
    await expect.poll(() => hands.text("notepad")).toMatch(/^j{4,}k$/);
    await now.hears(await hands.text("notepad"));
  });

  test("lent text is marked for no history and no cloud", async () => {
    await now.desktop.edit(() => ({ steps: [insert("lent")], delivery: PASTED }));
    const lent = await hands.eyes("clipboard");
    expect(Object.keys(lent)).toEqual(
      expect.arrayContaining([
        "ExcludeClipboardContentFromMonitorProcessing",
        "CanIncludeInClipboardHistory",
        "CanUploadToCloudClipboard",
      ]),
    );
  });

  test("a host that hangs loses no key, and has the keys again afterwards", async () => {
    now.desktop.intercept({ keys: [keyCombo("Tab")], leadIn: "" });
    now.heard.react = ({ type }) => void (type === "key" && block(4000));
    await hands.type("a\tb");
    await now.shows("a\tb");
    now.heard.react = () => false;
    await expect
      .poll(() => now.heard.outages)
      .toEqual([expect.stringContaining("too slow"), undefined]);
    await hands.type("c");
    await now.shows("a\tbc");
    await expect.poll(() => now.heard.typed).toMatch(/c$/);
  });

  test("a link reaches its app as one argument, and a path or a program is no link", async () => {
    const folder = mkdtempSync(join(tmpdir(), "link-"));
    const [script, heard] = [join(folder, "app.cjs"), join(folder, "heard.json")];
    writeFileSync(
      script,
      `require("fs").writeFileSync(${JSON.stringify(heard)}, JSON.stringify(process.argv.slice(2)))`,
    );
    await hands.setHandler("notes", `"${process.execPath}" "${script}" "%1"`);
    await now.desktop.open('notes:a" --more "b\\');
    await expect
      .poll(() => existsSync(heard) && readFileSync(heard, "utf8"))
      .toBe('["notes:a%22%20--more%20%22b%5C"]');
    await expect(now.desktop.open("C:\\windows\\notepad.exe")).rejects.toThrow("No app opened");
    await expect(now.desktop.open("ms-msdt:/id x")).rejects.toThrow("can run a program");
  });

  test("a link to a folder opens it, whatever letters its name has", async () => {
    const folder = join(mkdtempSync(join(tmpdir(), "link-")), "José 世界");
    mkdirSync(folder);
    await now.desktop.open(pathToFileURL(folder).href);
    const findIt = async () =>
      (await hands.eyes("windows")).find(({ title }) => title.includes("José 世界"));
    await expect.poll(findIt).toBeDefined();
    await hands.eyes("post", (await findIt()).window, WM.close);
  });

  test("the dialog for a file gives its path, or nothing", async () => {
    const isOpen = async () =>
      (await hands.eyes("windows")).some(({ title }) => title === "Pick one");
    async function choose(keys) {
      const chosen = now.desktop.ui.choosePath({ title: "Pick one", type: "file" });
      await expect.poll(isOpen).toBe(true);
      await hands.activate("Pick one");
      await hands.type(keys);
      return chosen;
    }
    expect(await choose("C:\\windows\\win.ini\n")).toBe("C:\\windows\\win.ini");
    expect(await choose("\u001b")).toBeUndefined();
  });

  // Wine's knows only the desktop, and no text.
  test("UI Automation gives an element, and its properties of each type", () => {
    const focusedElement = openAutomation();
    withObjects(() => {
      const element = focusedElement();
      expect(element.property("runtimeId")).toEqual([42, expect.any(Number)]);
      expect(element.property("controlType")).toBeGreaterThanOrEqual(50_000);
      expect(element.property("isPassword")).not.toBe(true);
      expect(element.ranges()).toBeUndefined();
    });
  });
});

describe.runIf(hasHands)("while it runs", () => {
  const launch = vi.fn(threadLauncher(process.env));
  const now = useDesktop(launch);

  test("it tells what works without setting a second hook", async () => {
    const [keys] = await now.desktop.capabilities();
    expect(keys).toMatchObject({ name: "Keys and clipboard", works: true });
    expect(launch.mock.calls.filter(([role]) => role === "keys")).toHaveLength(1);
  });
});

// Wine gives all programs the same rights, so here the thread's word on that is changed.
describe.runIf(hasHands)("in an elevated window", () => {
  const now = useDesktop((role) => {
    const line = threadLauncher(process.env)(role);
    const messages = new Emitter();
    line.messages.on((message) => {
      const front = message.report?.front;
      if (front) front.isElevated ||= front.focus.app.id === "node.exe";
      messages.emit(message);
    });
    return { ...line, messages };
  });

  test("it says so once, and erases nothing", async () => {
    const words = "node runs as administrator, so Windows keeps Tabext out of it.";
    for (const field of ["line", "notepad", "line"]) await hands.enter(field);
    await hands.type("abc");
    await now.hears("abc");
    await expect(now.desktop.edit(() => ({ erase: erasing("abc"), steps: [] }))).rejects.toThrow(
      words,
    );
    expect(await hands.text("line")).toBe("abc");
    expect(now.heard.outages).toEqual([words, undefined]);
  });
});

test.runIf(hasHands)(
  "a hook that Windows has removed is noticed, and can be put back",
  async () => {
    const setHook = vi.spyOn(native, "setHook");
    const heard = [];
    const hooks = new Hooks({
      onKey: ({ code, isDown }) => (isDown && heard.push(code), true),
      onButton() {},
    });
    const pump = setInterval(() => pause(1), 1);
    try {
      await hands.enter("notepad");
      hooks.install();
      await hands.type("a");
      await expect.poll(() => heard).toEqual([0x41]);
      expect(hooks.haveMissedInput()).toBe(false);

      for (const { value } of setHook.mock.results) native.unhook(value);
      await expect.poll(async () => (await hands.type("b"), hooks.haveMissedInput())).toBe(true);
      hooks.install();
      await hands.type("c");
      await expect.poll(() => heard).toEqual([0x41, 0x43]);
    } finally {
      clearInterval(pump);
      hooks.remove();
    }
  },
);
