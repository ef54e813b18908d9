import type { Rectangle } from "../../../engine/input.ts";
import type { Handle } from "../../../os/win32/dll.ts";
import { appWindowTitled, askToClose, placeOnTop, restore } from "../native/browser-windows.ts";
import { Hooks } from "../native/hooks.ts";
import { keyDevice, layoutOf } from "../native/keyboard.ts";
import { POINT } from "../native/memory.ts";
import { currentThreadId, ticker } from "../native/own-window.ts";
import { getCursorPos, isWindow, setForegroundWindow, user32 } from "../native/user32.ts";
import type { HookCalls, HookReport } from "../protocol.ts";
import { clickReporter } from "./clicks.ts";
import { FrontWatch } from "./front.ts";
import { KeyGate } from "./key-gate.ts";
import type { ThreadContext, ThreadRole } from "./role.ts";

/** Asks are counted, not time, so that a stall of the whole process is not held against the host. */
const PATIENCE = { ms: 100, asks: 8 };
const HOOK_CHECK_MS = 1000;
const ANY_PROCESS = 0xffff_ffff;

const allowForeground = user32("int AllowSetForegroundWindow(uint pid)");

function pointer(): Rectangle {
  const point = POINT.write({});
  getCursorPos(point);
  return { ...POINT.read(point), width: 0, height: 0 };
}

export function keysRole({ report, quit, wake }: ThreadContext<HookReport>): ThreadRole<HookCalls> {
  const front = new FrontWatch(report);
  const gate = new KeyGate({
    // Every thread's id is a multiple of four.
    owner: currentThreadId() / 4,
    device: keyDevice,
    layout: () => layoutOf(front.target),
    report,
  });
  const { tap, output } = gate;

  let unanswered = 0;
  const askForLife = ticker(PATIENCE.ms, () => {
    if (++unanswered > PATIENCE.asks) quit("The host was too slow with your keys.");
    else report({ type: "waiting" });
  });
  const hooks = new Hooks({
    onButton: clickReporter(report),
    onKey(event) {
      if (event.isDown) front.look();
      const passes = gate.onKey(event);
      if (output.needsFlush) wake();
      if (tap.isClosed && !passes) askForLife(true);
      return passes;
    },
  });
  const checkHooks = ticker(HOOK_CHECK_MS, () => {
    front.look();
    if (!hooks.haveMissedInput()) return;
    hooks.install();
    report({ type: "gap" });
  });

  function earnFront(): void {
    output.nudge();
    output.flush();
  }

  function activate(window: Handle): boolean {
    if (!isWindow(window)) return false;
    restore(window);
    earnFront();
    setForegroundWindow(window);
    return true;
  }

  return {
    calls: {
      ...gate.calls,
      listen() {
        front.look();
        // Reading a layout takes a while, and should not fall into the hook.
        void gate.keymap.hasAltGraph;
        hooks.install();
        checkHooks(true);
      },
      pointer,
      ping: () => front.look(),
      activate: (window) => activate(Number(window)),
      raiseWindow({ title, bounds }) {
        const window = appWindowTitled(title);
        if (window && bounds) placeOnTop(window, bounds);
        return window !== undefined && activate(window);
      },
      yieldFront() {
        earnFront();
        allowForeground(ANY_PROCESS);
      },
      closeWindow(title) {
        const window = appWindowTitled(title);
        if (window) askToClose(window);
      },
    },
    afterRequests(count) {
      if (count > 0) unanswered = 0;
      output.flush();
      if (!tap.isClosed) askForLife(false);
    },
    finish() {
      // Keys that come meanwhile are held back in their turn, so none overtakes another.
      do {
        tap.deliverAll();
        output.flush();
      } while (tap.isHolding);
      hooks.remove();
    },
  };
}
