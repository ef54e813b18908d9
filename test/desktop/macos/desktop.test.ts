import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FrontTracker } from "../../../host/desktop/macos/front-tracker.ts";
import { MacosDesktop } from "../../../host/desktop/macos/macos-desktop.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { erasing, expandOn, insert, recorder, TYPED } from "../contract.ts";
import { LAYOUTS } from "./layouts.ts";
import { itemOf, simulateMac, TEXT } from "./simulated-mac.ts";

async function startOn(settings = {}) {
  const mac = Object.assign(simulateMac(), settings);
  const desktop = new MacosDesktop(mac.launch);
  const heard = recorder();
  await desktop.start(heard);
  onTestFinished(() => desktop.stop());
  const put = (text, delivery) => desktop.edit(() => ({ steps: [insert(text)], delivery }));
  return { mac, desktop, heard, put };
}

describe("permissions", () => {
  test("it starts without them, says so, and notices the grant", async () => {
    const { mac, desktop, heard, put } = await startOn({ isTrusted: false });
    expect(heard.outages).toEqual([expect.stringMatching(/Privacy & Security → Accessibility/)]);
    await expect(put("a")).rejects.toThrow(/Accessibility/);
    await desktop.writeClipboard({ text: "needs none" });
    expect(await desktop.readClipboard()).toEqual({ text: "needs none" });

    const [missing] = await desktop.capabilities();
    expect(missing).toMatchObject({ name: "Accessibility", works: false, remedy: "Allow…" });
    await desktop.mend(missing.name);
    expect(mac.asked).toEqual(["accessibility"]);

    mac.isTrusted = true;
    await expect.poll(() => heard.outages.slice(1)).toEqual([undefined]);
    await mac.type("hi");
    await expect.poll(() => heard.typed).toBe("hi");
  });

  test("Secure Input is reported once it lasts outside a password field, and when it ends", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    let front = { isPassword: true, isObserved: true, secureInputOwner: "Terminal" };
    const ask = vi.fn(async () => front);
    const tracker = new FrontTracker(ask);
    const blockers = [];
    tracker.blocked.on((app) => blockers.push(app));
    tracker.update(front);
    await vi.advanceTimersByTimeAsync(60_000);
    front = { ...front, isPassword: false };
    await vi.advanceTimersByTimeAsync(5000);
    expect(blockers).toEqual([]);
    await vi.advanceTimersByTimeAsync(10_000);
    front = { ...front, secureInputOwner: undefined };
    await vi.advanceTimersByTimeAsync(1000);
    expect(blockers).toEqual(["Terminal", undefined]);
    ask.mockClear();
    await vi.advanceTimersByTimeAsync(60_000);
    expect(ask).not.toHaveBeenCalled();
  });
});

describe("keys", () => {
  test("however keys and expansions interleave, none is lost, doubled or left down", async () => {
    const bursts = fc.array(fc.constantFrom("qq", "a", "B", ";", " ", "\t", "pause"), {
      maxLength: 25,
    });
    const property = fc.asyncProperty(bursts, async (parts) => {
      const { mac, desktop, heard } = await startOn();
      desktop.intercept({ keys: [keyCombo("Tab")], leadIn: ";" });
      let owed = "";
      // As the engine does, it erases and retypes whatever got in before the edit's turn.
      heard.react = (event) => {
        if (event.type === "key") return true;
        owed += event.text ?? "";
        if (!heard.typed.endsWith("q")) return false;
        void desktop.edit(() => {
          const [typed, text] = [owed, owed.replaceAll("q", "<x>")];
          owed = "";
          return { erase: erasing(typed), steps: [insert(text)], delivery: TYPED };
        });
      };
      for (const part of parts) await (part === "pause" ? mac.type("a", 1) : mac.type(part));
      const typed = parts.join("").replaceAll("pause", "a").replaceAll("\t", "");
      const settled = { interval: 2 };
      await expect.poll(() => mac.field.text, settled).toBe(typed.replaceAll("q", "<x>"));
      await expect.poll(() => [heard.typed, mac.keysDown.size], settled).toEqual([typed, 0]);
      await desktop.stop();
    });
    await fc.assert(property, { seed: 8, numRuns: 100, endOnFailure: true });
  });

  test("when the key helper ends in mid-edit, held keys arrive and it starts again", async () => {
    const { mac, desktop, heard } = await startOn();
    const editing = desktop.edit(() => {
      void mac.type("a").then(() => mac.helpers.keys.kill());
      return {
        steps: [
          ...Array.from({ length: 50 }, () => ({ type: "keys", combo: keyCombo("F1") })),
          insert("\n"),
        ],
      };
    });
    await editing.catch(() => {});
    await expect.poll(() => heard.outages).toEqual([expect.stringMatching(/stopped/), undefined]);
    await mac.type("b");
    await expect.poll(() => mac.field.text.replace("\n", "")).toBe("ab");
  });

  test("asked to type, what the layout lacks, or an input method would convert, is pasted", async () => {
    const { mac, put } = await startOn({ layout: LAYOUTS.russian });
    await put("да", TYPED);
    expect(mac.board.changeCount()).toBe(0);
    await put(" yes", TYPED);
    mac.layout = LAYOUTS.japanese;
    const before = mac.board.changeCount();
    await put(" hai", TYPED);
    expect(mac.board.changeCount()).toBeGreaterThan(before);
    expect(mac.field.text).toBe("да yes hai");
  });

  test("keys and clicks in our own panels are not reported", async () => {
    const { mac, desktop, heard } = await startOn();
    desktop.ui.pages.hasKeyboard = true;
    desktop.ui.pages.show("dialog", { x: 0, y: 0, width: 50, height: 50 });
    await mac.type("secret", 1);
    mac.click(2);
    mac.click(1, { x: 50, y: 10, width: 0, height: 0 });
    await expect.poll(() => heard.events).toEqual([{ type: "click" }]);
    expect(heard.selections).toEqual([]);
  });

  test("another field or window is a move, but a list of suggestions or a title is not", async () => {
    const { mac, heard } = await startOn();
    const { focus } = mac.front;
    for (const field of ["1", undefined, "1", "2"]) mac.changeFront({ field });
    mac.changeFront({ focus: { ...focus, window: "9:2" } });
    mac.changeFront({ focus: { ...focus, window: "9:2", title: "Notes" } });
    await expect.poll(() => heard.titles).toEqual(["Notes"]);
    expect(heard.events.map((event) => event.focus.window)).toEqual(["9:1", "9:1", "9:2"]);
  });
});

describe("the clipboard", () => {
  const mine = () => [
    itemOf({ "public.png": [137, 80, 0, 255], [TEXT]: "mine" }),
    itemOf({ "public.file-url": "file:///tmp/a" }),
  ];

  test("every item and type comes back after a paste, and ours is marked transient", async () => {
    const { mac, put } = await startOn();
    mac.board.write(mine());
    await put("two\nlines");
    expect([...mac.board.items[0].keys()]).toContain("org.nspasteboard.TransientType");
    await expect.poll(() => mac.board.items).toEqual(mine());
  });

  test("Cmd+V straight behind an expansion pastes the user's own contents", async () => {
    const { mac, desktop, heard } = await startOn();
    mac.board.write(mine());
    expandOn(desktop, heard, "qq", [insert("a\n")]);
    await mac.type("qq");
    await expect.poll(() => mac.field.text).toBe("a\n");
    mac.press("v", { meta: true });
    await expect.poll(() => mac.field.text).toBe("a\nmine");
  });

  test("what the user copies during a loan is not overwritten", async () => {
    const { mac, desktop, put } = await startOn();
    mac.board.write(mine());
    await put("a\n");
    mac.board.write([itemOf({ [TEXT]: "newer" })]);
    await desktop.stop();
    expect(mac.board.read(TEXT).toString()).toBe("newer");
  });

  test("a selection that the app does not tell is copied, and the clipboard restored", async () => {
    const { mac, desktop, put } = await startOn({ tellsSelection: false });
    mac.board.write(mine());
    expect(await desktop.readSelection({ formatted: false })).toBeUndefined();
    await put("some words");
    await expect.poll(() => mac.field.text).toBe("some words");
    mac.selectFirstWord();
    expect(await desktop.readSelection({ formatted: false })).toEqual({
      text: "some",
      editable: true,
    });
    expect(mac.board.items).toEqual(mine());
  });
});
