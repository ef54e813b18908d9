import { projectInFocus } from "../config/follow-focus.ts";
import type { Projects } from "../config/projects.ts";
import type { Focus } from "../engine/input.ts";

/** Makes the current project follow the terminal or editor in front. */
export class ProjectFollower {
  readonly #projects: Projects;
  /** A project that the user has picked by hand stays until this one changes. */
  #lastFound: string | undefined;
  /** The window in front, once it is known to be neither a terminal nor an editor. */
  #otherApp: string | undefined;
  #lastCheck: Promise<void> = Promise.resolve();
  #queued: { focus: Focus } | undefined;

  constructor(projects: Projects) {
    this.#projects = projects;
  }

  /**
   * Gives nothing where there is nothing to wait for: looking through a browser's processes for
   * every title and popup would be slow. Checks that queue up are made as one, on the last focus.
   */
  check(focus: Focus | undefined): Promise<void> | undefined {
    if (focus === undefined || focus.window === this.#otherApp) return undefined;
    if (this.#queued) {
      this.#queued.focus = focus;
    } else {
      const queued = { focus };
      this.#queued = queued;
      this.#lastCheck = this.#lastCheck.then(() => {
        this.#queued = undefined;
        return this.#follow(queued.focus);
      });
    }
    return this.#lastCheck;
  }

  async #follow(focus: Focus): Promise<void> {
    const workplace = await projectInFocus(focus, this.#projects.recent).catch(() => undefined);
    this.#otherApp = workplace ? undefined : focus.window;
    this.#projects.noteWindow(focus.window, workplace?.root !== undefined);
    const found = `${focus.window} ${workplace?.root}`;
    if (workplace?.root === undefined || found === this.#lastFound) return;
    this.#lastFound = found;
    await this.#projects.switchTo(workplace.root);
  }
}
