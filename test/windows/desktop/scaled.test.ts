import { describe, expect, test } from "vitest";
import { hasHands, useDesktop } from "./hands.ts";

describe.runIf(hasHands)("at a scale of 150%", () => {
  const now = useDesktop();

  test("panels are painted at that scale, on the screen's real pixels", async () => {
    now.desktop.ui.start();
    await expect
      .poll(() => now.desktop.ui.surfaces.display)
      .toMatchObject({
        screens: [{ width: 1280 }],
        scale: 1.5,
        scales: [1.5],
      });
  });
});
