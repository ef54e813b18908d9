import type { Project } from "@tabext/sdk";
import { basename } from "node:path";
import { Emitter } from "../base/emitter.ts";
import type { Configuration } from "./configuration.ts";

const REMEMBERED_PROJECTS = 8;

/** The project that the user is working in, and those that they were in before. */
export class Projects {
  /** Fires once the new project's config is in force. */
  readonly changed = new Emitter();
  /** The current one first. */
  #recent: Project[] = [];
  #switching: Promise<void> = Promise.resolve();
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

  switchTo(root: string): Promise<void> {
    if (root === this.current?.root) return this.#switching;
    const others = this.#recent.filter((project) => project.root !== root);
    this.#recent = [{ root, name: basename(root) }, ...others].slice(0, REMEMBERED_PROJECTS);
    this.#switching = this.#configuration.setProject(root).then(() => this.changed.emit());
    return this.#switching;
  }
}
