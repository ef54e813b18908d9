import type { KeyReport } from "../../tap/protocol.ts";
import { pidOf, topWindowAt } from "../native/front-window.ts";
import type { ButtonEvent } from "../native/hooks.ts";
import { getSystemMetrics, user32 } from "../native/user32.ts";

const DOUBLE_CLICK_WIDTH = 36;
const getDoubleClickTime = user32("uint GetDoubleClickTime()");

/** Gives the function that reports a button. The hook does not count clicks, so this does. */
export function clickReporter(report: (report: KeyReport) => void): (event: ButtonEvent) => void {
  let last = { x: 0, y: 0, at: -Infinity, clicks: 0 };
  let isOnPanel = false;
  return ({ x, y, isMain, isDown }) => {
    const place = { x, y, width: 0, height: 0 };
    if (!isDown)
      return isOnPanel ? undefined : report({ type: "mouseUp", place, clicks: last.clicks });
    const window = topWindowAt(x, y);
    // Asked here, since the click may have closed its panel by the time that the host hears of it.
    isOnPanel = pidOf(window) === process.pid;
    if (isOnPanel) return;
    const at = performance.now();
    const isNear = Math.hypot(x - last.x, y - last.y) <= getSystemMetrics(DOUBLE_CLICK_WIDTH);
    const isAgain = isMain && isNear && at - last.at <= getDoubleClickTime();
    last = { x, y, at, clicks: isAgain ? last.clicks + 1 : 1 };
    report({ type: "mouseDown", place, window: String(window) });
  };
}
