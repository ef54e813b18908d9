import type { Focus } from "../../engine/input.ts";
import { FollowedFocus } from "../followed-focus.ts";
import type { Timeline } from "../linux/timeline.ts";
import { markIfOwn } from "../own-windows.ts";
import type { AgentLink } from "./agent-link.ts";
import type { AppWindow } from "./protocol.ts";

/** Between two windows, none has the focus for a moment. */
const BETWEEN_WINDOWS_MS = 200;

/** `org.kde.kate` also goes by `kate`, as it does on X11. */
function focusOf({ id, appId, title }: AppWindow, pid: number | undefined): Focus {
  const name = appId.split(".").length > 2 ? appId.slice(appId.lastIndexOf(".") + 1) : appId;
  return markIfOwn({ window: id, app: { id: appId, name }, title, pid }, "class");
}

/** Follows the window that has the keyboard. */
export class FocusTracker extends FollowedFocus {
  /** As the agent told of it, whoever's it is. */
  window: AppWindow | undefined;
  readonly #link: AgentLink;
  readonly #timeline: Timeline;
  #leaving: NodeJS.Timeout | undefined;

  /** `findPid` is for a compositor whose news lacks the process. */
  constructor(link: AgentLink, timeline: Timeline, findPid: () => Promise<number | undefined>) {
    super();
    this.#link = link;
    this.#timeline = timeline;
    let last: { id: string; pid: Promise<number | undefined> } | undefined;
    link.news.on((news) => {
      if (news.type !== "window") return;
      const { window } = news;
      if (window && window.id !== last?.id)
        last = { id: window.id, pid: window.pid ? Promise.resolve(window.pid) : findPid() };
      timeline.add(last?.pid ?? Promise.resolve(undefined), (pid) => this.#accept(window, pid));
    });
  }

  async refocus({ window }: Focus): Promise<boolean> {
    const hasFocus = (): boolean => !this.inOverlay && this.window?.id === window;
    await this.#timeline.caughtUp();
    if (hasFocus()) return true;
    const isThere = await this.#link.call("activate", window);
    return isThere && this.arrives(hasFocus);
  }

  #accept(window: AppWindow | undefined, pid: number | undefined): void {
    clearTimeout(this.#leaving);
    this.window = window;
    if (window) return this.settle(focusOf(window, pid));
    // A form of ours may be next, and to the engine the user then never left their app.
    this.#leaving = setTimeout(() => this.settle(undefined), BETWEEN_WINDOWS_MS).unref();
    this.looked.emit();
  }
}
