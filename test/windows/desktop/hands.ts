import { afterEach, beforeEach, expect } from "vitest";
import { Win32Desktop } from "../../../host/desktop/win32/win32-desktop.ts";
import { recorder } from "../../desktop/contract.ts";
import { callsAt } from "../../systems/windows/support/calls.ts";

/** These suites need someone at the keyboard, which `npm run test:systems` is. */
export const hasHands = process.env.TABEXT_HANDS !== undefined;
export const hands = callsAt(process.env.TABEXT_HANDS);

/** Gives each test of a suite a started desktop, with the focus in an empty Notepad. */
export function useDesktop(launch) {
  const now = {
    hears: (text) => expect.poll(() => now.heard.typed).toBe(text),
    shows: (text, field = "notepad") => expect.poll(() => hands.text(field)).toBe(text),
  };
  beforeEach(async () => {
    await hands.enter("notepad");
    now.heard = recorder();
    now.desktop = new Win32Desktop(process.env, launch);
    await now.desktop.start(now.heard);
  });
  afterEach(() => Promise.all([now.desktop.stop(), now.desktop.ui.stop()]));
  return now;
}
