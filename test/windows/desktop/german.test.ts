import { describe, expect, test } from "vitest";
import { keyCombo } from "../../../host/engine/input.ts";
import { KEY } from "../../support/x11/hardware.ts";
import { hands, hasHands, useDesktop } from "./hands.ts";

describe.runIf(hasHands)("on a German layout", () => {
  const now = useDesktop();

  test("letters and umlauts are heard as the app gets them", async () => {
    await hands.type("zyäßÜ;", 40);
    await now.shows("zyäßÜ;");
    await now.hears("zyäßÜ;");
  });

  test("a hotkey with a slash is pressed with Shift and 7", async () => {
    const hotkey = keyCombo("/", { control: true, shift: true });
    now.desktop.intercept({ keys: [hotkey], leadIn: "" });
    await hands.press("ctrl+shift+7");
    await expect.poll(now.heard.keys).toEqual([{ type: "key", combo: hotkey, intercepted: true }]);
  });

  // Wine composes in the app, and has a key of its own for AltGr. `test/desktop/win32` has both
  // as Windows documents them.
  test("a letter with an accent is never heard as the bare letter", async () => {
    await hands.xdotool("key", KEY.equals, KEY.e, KEY.a);
    await now.shows("éa");
    await expect.poll(() => now.heard.typed).toMatch(/^é?a$/);
  });
});
