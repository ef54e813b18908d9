import { isDeepStrictEqual } from "node:util";
import type { Handle } from "../../../os/win32/dll.ts";
import {
  classOf,
  describeProcess,
  findWindow,
  keyboardFacts,
  pidOf,
  titleOf,
  WindowEvents,
} from "../native/front-window.ts";
import { isClosedToUs } from "../native/send.ts";
import { getForegroundWindow } from "../native/user32.ts";
import type { Front, HookReport } from "../protocol.ts";
import { isPasswordControl } from "./edit-control.ts";

interface Owner {
  window: Handle;
  pid: number;
  program: string;
  isElevated: boolean;
}

/** An app from the Store lives inside a frame that another program owns. */
const CORE_WINDOW = "Windows.UI.Core.CoreWindow";

/** Such a window goes by the name of the program that runs in it. */
const CONSOLE = "ConsoleWindowClass";

/** Reports the window and the control that have the keyboard, whenever they are others. */
export class FrontWatch {
  /** Where keys go. */
  target: Handle = 0;
  readonly #report: (report: HookReport) => void;
  readonly #events: WindowEvents;
  #owner: Owner | undefined;
  #front: Front | undefined;

  constructor(report: (report: HookReport) => void) {
    this.#report = report;
    this.#events = new WindowEvents((change) => {
      this.look();
      if (change === "focus") report({ type: "fieldMoved" });
    });
  }

  look(): void {
    const window = getForegroundWindow();
    // That is only the moment between two windows.
    if (!window) return;
    const { pid, program, isElevated } = this.#ownerOf(window);
    const control = keyboardFacts().focus;
    this.target = control || window;
    const app = { id: program.toLowerCase(), name: program.replace(/\.exe$/i, "") };
    const focus = { window: String(window), app, title: titleOf(window), pid };
    const isConsole = classOf(window) === CONSOLE;
    const front = { focus, control, isPassword: isPasswordControl(control), isElevated, isConsole };
    if (isDeepStrictEqual(front, this.#front)) return;
    this.#front = front;
    this.#report({ type: "front", front });
  }

  #ownerOf(window: Handle): Owner {
    const pid = pidOf(findWindow(window, 0, CORE_WINDOW, null) || window);
    if (this.#owner?.window === window && this.#owner.pid === pid) return this.#owner;
    this.#events.followTitlesOf(pidOf(window));
    const { program, isElevated = isClosedToUs(window) } = describeProcess(pid);
    this.#owner = { window, pid, program, isElevated };
    return this.#owner;
  }
}
