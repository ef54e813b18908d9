import { projectInFocus } from "../config/follow-focus.ts";
import type { Focus } from "../engine/input.ts";
import type { Projects } from "../config/projects.ts";
import type { Stage } from "./stage.ts";

/** Makes the current project follow the terminal or editor in front. */
export class ProjectFollower {
  readonly #projects: Projects;
  /** A project that the user has picked by hand stays until this one changes. */
  #lastFound: string | undefined;
  #checking: Promise<void> | undefined;
  #next: Focus | undefined;

  constructor(projects: Projects) {
    this.#projects = projects;
  }

  /** Titles can change many times a second, so only the latest focus waits its turn. */
  check(focus: Focus | undefined): Promise<void> {
    this.#next = focus;
    this.#checking ??= Promise.resolve().then(() => this.#work());
    return this.#checking;
  }

  async #work(): Promise<void> {
    for (let focus = this.#next; focus; focus = this.#next) {
      this.#next = undefined;
      const root = await projectInFocus(focus, this.#projects.recent).catch(() => undefined);
      const found = root && `${focus.window} ${root}`;
      if (root === undefined || found === this.#lastFound) continue;
      this.#lastFound = found;
      await this.#projects.switchTo(root);
    }
    this.#checking = undefined;
  }
}

/** Shows what the project's config wants to run, and trusts exactly that. */
export async function askToTrustProject({ host, surface }: Stage): Promise<void> {
  const project = host.projects.current;
  if (project === undefined) return;
  const claims = host.trust.claims();
  const { confirmed } = await surface.dialogs.confirm({
    from: "Tabext",
    title: `Trust ${project.name}?`,
    message: `The config in ${project.root} wants to run these with your rights. A change to them asks again.`,
    details: host.trust.pending(),
    confirm: "Trust",
  });
  if (confirmed) await host.folders.set(project.root, claims);
}
