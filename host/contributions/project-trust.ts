import { shellWord } from "../base/quoting.ts";
import type { FolderTrust } from "../config/folder-trust.ts";
import type { Projects } from "../config/projects.ts";
import { ownerOf } from "../engine/templates/link.ts";
import type { MacroLibrary } from "./macros/library.ts";
import type { Catalog } from "./sources/catalog.ts";

export interface TrustSources {
  folders: FolderTrust;
  projects: Projects;
  catalog: Catalog;
  library: MacroLibrary;
  /** False under a command, where the user is at a terminal. */
  hasPopup: boolean;
}

/** What the current project's config asks to run, and which of it the user has agreed to. */
export class ProjectTrust {
  readonly #sources: TrustSources;
  readonly #commands = new Set<string>();
  #templates: string[] | undefined;

  constructor(sources: TrustSources) {
    this.#sources = sources;
    sources.catalog.changed.on(() => (this.#templates = undefined));
  }

  /** Extensions ask afresh after each change to the config. */
  forgetCommands(): void {
    this.#commands.clear();
  }

  checkCommand(command: string): boolean {
    this.#commands.add(command);
    return this.covers(command);
  }

  covers(claim: string): boolean {
    const project = this.#sources.projects.current;
    return project !== undefined && this.#sources.folders.covers(project.root, claim);
  }

  /** Its commands, and its templates that use a macro which needs a permission. */
  claims(): string[] {
    const { catalog, library } = this.#sources;
    this.#templates ??= catalog.steadySources
      .flatMap(({ index }) => index.fromProject)
      .filter((entry) => library.needsTrust(entry))
      .flatMap((entry) => ownerOf(entry).projectTemplate ?? []);
    return [...new Set([...this.#commands, ...this.#templates])];
  }

  pending(): string[] {
    return this.claims().filter((claim) => !this.covers(claim));
  }

  /** Says how to let the waiting claims run. */
  advice(): string {
    const root = this.#sources.projects.current?.root ?? ".";
    const how = this.#sources.hasPopup
      ? "click “Trust this folder…” in the popup."
      : `tabext trust ${shellWord(root)}`;
    return `waits until you trust its folder: ${how}`;
  }
}
