import { describe, test } from "vitest";
import { openKate, openTextEditor } from "./apps/editors.ts";
import { lacksApps, useDesk } from "./desk.ts";

// An app often joins the accessibility bus only after its window has taken the keyboard.
describe.skipIf(lacksApps)("with Kate behind it, which goes on claiming the focus", () => {
  const desk = useDesk(async (screen) => {
    const kate = await openKate(screen);
    await kate.enter();
    await screen.type("text");
    return openTextEditor(screen);
  });

  test.each([1, 2, 3, 4])("the field of a browser that has just started is read (%i)", async () => {
    const browser = await desk.screen.openChromium();
    const field = browser.field("#textarea");
    // The browser has this long to show its page.
    await desk.gives("Some words", "Some words", { field, interval: 100 });
    await desk.gives("A qblkx", "A Begin 🙂\nIn x🙂\nEnd", { field });
    await browser.close();
  });
});
