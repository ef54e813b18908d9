import { afterAll, beforeAll, describe, expect } from "vitest";
import { cocoaUi } from "../../../host/desktop/macos/cocoa-shell.ts";
import { launchHelper, openHelper } from "../../../host/desktop/macos/helper-process.ts";
import { MacosDesktop } from "../../../host/desktop/macos/macos-desktop.ts";
import { keyCombo } from "../../../host/engine/input.ts";
import { ProbeWindow } from "../../../host/tasks/self-test/probe-window.ts";
import { isMac } from "../../support/needs.ts";
import { desktopContract } from "../contract.ts";
import { simulateMac } from "./simulated-mac.ts";

describe("the macOS desktop, on a simulated Mac", () => {
  desktopContract(() => {
    const mac = simulateMac();
    const { type, press, click, selectFirstWord } = mac;
    const desktop = new MacosDesktop(mac.launch);
    return { desktop, type, press, click, selectFirstWord, text: () => mac.field.text };
  });
});

async function createClicker() {
  const { framework } = await import("../../../host/desktop/macos/native/library.ts");
  const { CFRelease } = await import("../../../host/desktop/macos/native/core-foundation.ts");
  const { func } = framework("CoreGraphics");
  const create = func("Ref CGEventCreateMouseEvent(Ref, uint32_t type, CGPoint, uint32_t button)");
  const setField = func("void CGEventSetIntegerValueField(Ref, uint32_t field, int64_t value)");
  const post = func("void CGEventPost(uint32_t location, Ref)");
  const [HID_TAP, CLICK_STATE, DOWN_AND_UP] = [0, 1, [1, 2]];
  return (point, clicks) => {
    for (let click = 1; click <= clicks; click++) {
      for (const type of DOWN_AND_UP) {
        const event = create(null, type, point, 0);
        setField(event, CLICK_STATE, click);
        post(HID_TAP, event);
        CFRelease(event);
      }
    }
  };
}

// It uses the real screen, keyboard and clipboard, and needs the permissions.
function onThisMac() {
  let shell, window, hands, eyes, clickAt, origin;

  async function enterField() {
    await expect.poll(async () => (await window.enter("plain")).focused).toBe("plain");
  }

  beforeAll(async () => {
    const lacking = (await new MacosDesktop().capabilities()).filter(({ works }) => !works);
    expect(lacking).toEqual([]);
    shell = cocoaUi();
    window = await ProbeWindow.open(shell);
    // What another helper types counts as the user's.
    hands = openHelper("keys", launchHelper);
    eyes = openHelper("apps", launchHelper);
    clickAt = await createClicker();
    await enterField();
    await hands.call("type", "1");
    await expect.poll(async () => (origin = await eyes.call("caret"))).toBeDefined();
  });
  afterAll(async () => {
    window?.close();
    await Promise.all([shell?.stop(), hands?.close(), eyes?.close()]);
  });

  const press = (key) => hands.call("press", { combo: keyCombo(key), times: 1 });
  desktopContract(async () => {
    await enterField();
    return {
      desktop: new MacosDesktop(),
      press,
      async type(text, interval) {
        for (const character of text) {
          await (character === "\t" ? press("Tab") : hands.call("type", character));
          await new Promise((resolve) => setTimeout(resolve, interval));
        }
      },
      text: async () => (await window.read()).text,
      click: () => clickAt({ x: origin.x + 200, y: origin.y + 40 }, 1),
      selectFirstWord: () => clickAt({ x: origin.x + 10, y: origin.y + 6 }, 2),
    };
  });
}

if (isMac) describe("the macOS desktop, on this Mac", onThisMac);
