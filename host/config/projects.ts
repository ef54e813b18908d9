import type { Project } from "@tabext/sdk";
import { basename } from "node:path";
import { Emitter } from "../base/emitter.ts";
import type { Configuration } from "./configuration.ts";

const REMEMBERED_PROJECTS = 8;
const REMEMBERED_WINDOWS = 100;

/** The project that the user is working in, and those that they were in before. */
export class Projects {
  /** Fires once the new project's config is in force. */
  readonly changed = new Emitter();
  /** The current one first. */
  #recent: Project[] = [];
  #switching: Promise<void> = Promise.resolve();
  /** The windows that work in a project, and how that is known. The latest is last. */
  readonly #windows = new Map<string, "found" | "picked">();
  readonly #configuration: Configuration;

  constructor(configuration: Configuration) {
    this.#configuration = configuration;
  }

  get current(): Project | undefined {
    return this.#recent[0];
  }

  get recent(): readonly Project[] {
    return this.#recent;
  }

  isWorkedOnIn(window: string): boolean {
    return this.#windows.has(window);
  }

  /** Takes what a look at a window has shown. One that the user has given a project keeps it. */
  noteWindow(window: string, hasProject: boolean): void {
    if (hasProject) this.#remember(window, "found");
    else if (this.#windows.get(window) === "found") this.#windows.delete(window);
  }

  /** The user's own choice, which gives a project to any window. */
  pick(root: string, window: string | undefined): Promise<void> {
    if (window !== undefined) this.#remember(window, "picked");
    return this.switchTo(root);
  }

  switchTo(root: string): Promise<void> {
    if (root === this.current?.root) return this.#switching;
    const others = this.#recent.filter((project) => project.root !== root);
    this.#recent = [{ root, name: basename(root) }, ...others].slice(0, REMEMBERED_PROJECTS);
    this.#switching = this.#configuration.setProject(root).then(() => this.changed.emit());
    return this.#switching;
  }

  #remember(window: string, how: "found" | "picked"): void {
    this.#windows.delete(window);
    this.#windows.set(window, how);
    const [oldest = window] = this.#windows.keys();
    if (this.#windows.size > REMEMBERED_WINDOWS) this.#windows.delete(oldest);
  }
}
