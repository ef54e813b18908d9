import { describe } from "vitest";
import { Win32Desktop } from "../../../host/desktop/win32/win32-desktop.ts";
import { desktopContract } from "../../desktop/contract.ts";
import { X_NAMES } from "../../support/x11/hardware.ts";
import { hands, hasHands } from "./hands.ts";

describe.runIf(hasHands)("the Windows desktop, in Notepad", () => {
  desktopContract(async () => {
    await hands.enter("notepad");
    return {
      desktop: new Win32Desktop(),
      type: hands.type,
      press: (key) => hands.press(X_NAMES[key] ?? key),
      text: () => hands.text("notepad"),
      click: () => hands.click("notepad", 200, 40, 1),
      // A double click takes the space behind a word too.
      selectFirstWord: () => hands.dragOver("notepad", "wonderful".length),
    };
  });
});
