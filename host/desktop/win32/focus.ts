import type { Focus } from "../../engine/input.ts";
import { FollowedFocus } from "../followed-focus.ts";
import { markIfOwn, PANEL_TITLE } from "../own-windows.ts";
import type { Caller } from "../tap/helper-link.ts";
import type { Front, HookCalls } from "./protocol.ts";

/** Follows the window that has the keyboard. */
export class FocusTracker extends FollowedFocus {
  /** As the hook's thread told of it, whoever's it is. */
  front: Front | undefined;
  /** A browser has a form of ours. At any other time, a page with a form's title is not ours. */
  expectsForm = false;

  /** A click into another control of the same window ends an edit too. */
  get place(): string | undefined {
    return this.inOverlay ? undefined : `${this.current?.window} ${this.front?.control}`;
  }

  accept(front: Front): void {
    this.front = front;
    // A browser puts its own name behind the title of a tab.
    const isForm = this.expectsForm && front.focus.title.startsWith(PANEL_TITLE);
    this.settle(markIfOwn(front.focus, "class"), isForm);
  }

  isForm(window: string | undefined): boolean {
    return this.inOverlay && !this.isInPalette && window === this.front?.focus.window;
  }

  /** Resolves once a form that has been told to close has gone, or has had its time to. */
  async leavesForm(): Promise<void> {
    await this.arrives(() => !this.inOverlay);
    this.expectsForm = false;
    if (this.inOverlay && this.front) this.accept(this.front);
  }

  async refocus({ window }: Focus, hook: Caller<HookCalls>): Promise<boolean> {
    const hasFocus = (): boolean => !this.inOverlay && this.front?.focus.window === window;
    await hook.call("ping");
    if (hasFocus()) return true;
    return (await hook.call("activate", window)) && this.arrives(hasFocus);
  }
}
