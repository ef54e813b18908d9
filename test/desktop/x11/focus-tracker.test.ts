import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Connection, NONE } from "../../../host/desktop/x11/connection.ts";
import { FocusTracker } from "../../../host/desktop/x11/focus-tracker.ts";
import { Timeline } from "../../../host/desktop/linux/timeline.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen } from "../../support/x11.ts";

const REPLACE = 0;
const REVERT_TO_PARENT = 2;

/** A tracker on a bare screen, where the test alone moves the focus. It starts nowhere. */
async function track() {
  const screen = await startScreen({ windowManager: false });
  const x = await Connection.open(screen.env.DISPLAY);
  onTestFinished(() => x.close().then(screen.stop));
  const [string, windowClass, title] = await Promise.all(
    ["STRING", "WM_CLASS", "WM_NAME"].map((name) => x.atom(name)),
  );
  const set = (window, property, text) =>
    x.client.ChangeProperty(REPLACE, window, property, string, 8, text);
  const timeline = new Timeline();
  const tracker = new FocusTracker(x, timeline);
  await tracker.start();
  const moves = [];
  tracker.moved.on((focus) => moves.push(focus?.app.id));
  return {
    x,
    tracker,
    moves,
    setTitle: (window, text) => set(window, title, text),
    setClass: (window, name) => set(window, windowClass, `${name}\0${name}\0`),
    moveFocus: (window) => x.client.SetInputFocus(window, REVERT_TO_PARENT),
    settled: () => x.roundTrip().then(() => timeline.caughtUp()),
    openWindow(name) {
      const window = x.createWindow();
      set(window, windowClass, `${name}\0${name}\0`);
      x.client.MapWindow(window);
      return window;
    },
  };
}

describe.skipIf(lacks(...SCREEN_PACKAGES))("the focus tracker", () => {
  test("an old answer about the focus is never reported after a newer one", async () => {
    const { x, moves, openWindow, moveFocus, setTitle, settled } = await track();
    const [first, second] = ["first", "second"].map(openWindow);
    moveFocus(first);
    await settled();

    // Two titles start two looks. The focus is nowhere just as the second one asks.
    const askServer = x.client.GetInputFocus.bind(x.client);
    vi.spyOn(x.client, "GetInputFocus")
      .mockImplementationOnce(askServer)
      .mockImplementationOnce((done) => {
        moveFocus(NONE);
        askServer(done);
        moveFocus(second);
      });
    setTitle(first, "one");
    setTitle(first, "two");

    await expect.poll(() => moves).toContain("second");
    await settled();
    expect(moves).toEqual(["first", "second"]);
  });

  test("a window that changes its class is known by the new one", async () => {
    const { tracker, openWindow, moveFocus, setClass, settled } = await track();
    const window = openWindow("suite");
    moveFocus(window);
    await settled();
    setClass(window, "suite-sheets");
    await expect.poll(() => tracker.current?.app.id).toBe("suite-sheets");
  });

  test("after our prompt, a moment with no window is not reported", async () => {
    const { moves, openWindow, moveFocus, settled } = await track();
    const [app, prompt] = ["app", "tabext-overlay"].map(openWindow);
    for (const window of [app, prompt, NONE, app]) {
      moveFocus(window);
      await settled();
    }
    expect(moves).toEqual(["app"]);
  });

  test("a prompt on an empty desktop ends, though no window takes the focus back", async () => {
    const { tracker, openWindow, moveFocus, settled } = await track();
    moveFocus(openWindow("tabext-overlay"));
    await settled();
    expect(tracker.inOverlay).toBe(true);
    moveFocus(NONE);
    await settled();
    expect(tracker.inOverlay).toBe(false);
  });
});
