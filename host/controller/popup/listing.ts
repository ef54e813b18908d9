import type { App } from "@tabext/sdk";
import { isDeepStrictEqual } from "node:util";
import type { FolderTrust } from "../../config/folder-trust.ts";
import { hasProject } from "../../config/follow-focus.ts";
import type { Projects } from "../../config/projects.ts";
import { popupStyle } from "../../config/settings.ts";
import type { MacroParts } from "../../contributions/macros/macro-runner.ts";
import type { PopupPlacements } from "../../contributions/popup-placements.ts";
import { Finder, type FinderParts } from "../../contributions/sources/finder.ts";
import type { PopupState } from "../../engine/popup/accept.ts";
import { ListCursor } from "../../engine/popup/list-cursor.ts";
import { isProse } from "../../engine/popup/query.ts";
import type { Choice } from "../../engine/popup/results.ts";
import { toRow } from "../../engine/popup/rows.ts";
import { type PopupView, VISIBLE_ROWS } from "../../engine/popup/view.ts";
import type { Entry } from "../../engine/search/item-index.ts";
import type { ConfigLink } from "../../extensions/config-link.ts";
import type { Desk } from "../desk.ts";
import type { PopupGesture } from "../presenter.ts";
import { reportFailure } from "../setbacks.ts";
import { SidePanel } from "./side-panel.ts";

const MOST_ROWS = 200;
/** A source that answers sooner shows no spinner, which would cost every key a second paint. */
const SPINNER_AFTER_MS = 150;
/** The first picture comes before the work that later keys may need. */
const PREPARE_AFTER_MS = 30;

export interface ListingParts extends FinderParts, MacroParts {
  configLink: ConfigLink;
  projects: Projects;
  folders: FolderTrust;
  placements: PopupPlacements;
}

/** The list behind the popup or the palette: its search, its selection and its side panel. */
export class Listing {
  readonly finder: Finder;
  readonly cursor = new ListCursor();
  readonly #desk: Desk;
  readonly #parts: ListingParts;
  readonly #app: App | undefined;
  readonly #window: string | undefined;
  readonly #onChange: () => void;
  readonly #sidePanel: SidePanel;
  /** Set when it lists the snippets that share an abbreviation, and does not search. */
  #fixed: { typed: string; candidates: readonly Choice[] } | undefined;
  #selected: Entry | undefined;
  /** Arrows that came before the rows were final. They count in the final list, as a slow typist's do. */
  #earlyKeys: string[] = [];
  readonly #prepareTimer: NodeJS.Timeout;
  #spinnerTimer: NodeJS.Timeout | undefined;
  #maySpin = false;
  #lastView: PopupView | undefined;

  constructor(desk: Desk, parts: ListingParts, onChange: () => void, { isInApp = false } = {}) {
    const focus = desk.desktop.focus();
    this.#desk = desk;
    this.#parts = parts;
    this.#app = focus?.app;
    this.#window = focus?.window;
    this.#onChange = onChange;
    this.#sidePanel = new SidePanel(parts, { frontend: desk.frontend, app: this.#app }, onChange);
    this.finder = new Finder(parts, {
      app: this.#app,
      limit: MOST_ROWS,
      interactive: true,
      isInApp,
      hasProject: () => hasProject(focus, parts.projects),
      onChange,
    });
    this.#prepareTimer = setTimeout(() => this.finder.prepare(), PREPARE_AFTER_MS);
  }

  get isBrowsing(): boolean {
    return this.#fixed === undefined && this.finder.typed === "";
  }

  /** The words after the trigger find nothing, so they are most likely the user's own text. */
  get isAbandoned(): boolean {
    return isProse(this.finder.query) && this.choices().length === 0;
  }

  search(typed: string, continued = ""): void {
    this.#fixed = undefined;
    this.cursor.reset();
    this.#earlyKeys = [];
    this.finder.search(typed, continued);
    this.#maySpin = false;
    clearTimeout(this.#spinnerTimer);
    this.#spinnerTimer = setTimeout(() => {
      this.#maySpin = true;
      if (this.#isBusy) this.#onChange();
    }, SPINNER_AFTER_MS);
  }

  offer(match: { typed: string; candidates: readonly Choice[] }): void {
    this.#fixed = match;
    this.cursor.reset();
    this.finder.close();
  }

  choices(): readonly Choice[] {
    return this.#fixed?.candidates ?? this.finder.choices();
  }

  /** The row that accepting takes. There is none while a better one may yet turn up by itself. */
  selected(): Choice | undefined {
    return this.isProvisional ? undefined : this.#underCursor();
  }

  get isProvisional(): boolean {
    return !this.cursor.hasMoved && this.finder.isRanking;
  }

  get #isBusy(): boolean {
    return this.finder.isLoading || this.finder.isRanking;
  }

  #underCursor(): Choice | undefined {
    const choices = this.choices();
    if (this.#earlyKeys.length > 0 && !this.isProvisional) {
      for (const key of this.#earlyKeys.splice(0)) this.cursor.press(key, choices.length);
      this.#selected = choices[this.cursor.row]?.entry;
    }
    // Late results must not slide another item under a row that the user has chosen.
    const chosen = this.cursor.hasMoved
      ? choices.findIndex(({ entry }) => entry === this.#selected)
      : -1;
    if (chosen >= 0) this.cursor.row = chosen;
    this.cursor.fit(choices.length);
    return choices[this.cursor.row];
  }

  state(): Omit<PopupState, "isProjectKnown"> {
    return {
      first: this.choices()[0],
      selected: this.selected(),
      query: this.finder.query,
      hasMoved: this.cursor.hasMoved || this.#earlyKeys.length > 0,
      isChoice: this.#fixed !== undefined,
      isBrowsing: this.isBrowsing,
      isLoading: this.finder.isLoading,
      isRanking: this.isProvisional,
      isVisible: this.#desk.presenter.available,
      caseSensitive: this.#parts.configuration.settings.case_sensitive,
    };
  }

  /** An arrow or a page key. Left and Right step through the sidebar. */
  move(key: string): void {
    if (key !== "Left" && key !== "Right") {
      this.finder.needAllRows();
      this.#earlyKeys.push(key);
      this.#underCursor();
      return this.#onChange();
    }
    const ids = this.finder.categories().map(({ id }) => id);
    const current = ids.indexOf(this.finder.category ?? "");
    const next = ids.at((current + (key === "Left" ? -1 : 1)) % ids.length);
    if (next !== undefined) this.#showCategory(next);
  }

  refresh(): void {
    this.#parts.catalog.invalidate();
    this.finder.reload();
    this.#onChange();
  }

  /** An `accept` only selects here. What accepting does is the caller's business. */
  onGesture(gesture: PopupGesture): void {
    const { projects } = this.#parts;
    switch (gesture.type) {
      case "accept":
        return this.#moveCursor((count) => this.cursor.select(gesture.row, count));
      case "scroll":
        return this.#moveCursor((count) => this.cursor.scroll(gesture.rows, count));
      case "category":
        return this.#showCategory(gesture.id);
      case "project":
        if (!projects.recent.some(({ root }) => root === gesture.root)) return;
        return this.follow(projects.pick(gesture.root, this.#window));
      case "trust":
        return this.follow(
          this.#askToTrust().catch((error: unknown) =>
            reportFailure(this.#desk.presenter, error, { title: "Tabext" }),
          ),
        );
    }
  }

  /** Makes the search wait for a change of project or of trust, and take it in. */
  follow(change: Promise<unknown>): void {
    const applied = change.then(() => this.#parts.configLink.pending);
    this.finder.waitFor(applied.then(() => this.finder.resume()));
  }

  /** Makes the next view count as changed. Tells whether there was one on show. */
  forgetView(): boolean {
    const wasShown = this.#lastView !== undefined;
    this.#lastView = undefined;
    return wasShown;
  }

  /** Gives nothing while it would look as it did last time. */
  changedView(): PopupView | undefined {
    const view = this.#view();
    if (isDeepStrictEqual(view, this.#lastView)) return undefined;
    this.#lastView = view;
    return view;
  }

  #view(): PopupView {
    const { configuration, placements } = this.#parts;
    const [choices, selected] = [this.choices(), this.#underCursor()];
    const { firstRow, row } = this.cursor;
    const { query, typed } = this.finder;
    const text = query.mode === "scopes" ? typed : query.text;
    return {
      trigger: configuration.trigger,
      typed,
      query: text,
      scope: query.mode === "scoped" ? query.scope.name : undefined,
      categories: this.isBrowsing ? this.finder.categories() : [],
      category: this.isBrowsing ? this.finder.category : undefined,
      rows: choices
        .slice(firstRow, firstRow + VISIBLE_ROWS)
        .map((choice) => toRow(choice, text, configuration.settings.case_sensitive)),
      firstRow,
      rowCount: choices.length,
      selectedRow: row,
      detail: selected && this.#sidePanel.describe(selected, this.#fixed?.typed),
      loading: this.#isBusy && (this.#maySpin || choices.length === 0),
      errors: this.#fixed ? [] : this.finder.errors(),
      ...this.#projectsOnShow(),
      style: popupStyle(configuration.settings, placements.positionIn(this.#app)),
    };
  }

  /** Where the app has no project, the current one is only offered, unless something draws on it. */
  #projectsOnShow(): Pick<PopupView, "project" | "otherProjects"> {
    const { projects, trust } = this.#parts;
    const [current, ...otherProjects] = projects.recent;
    const needsTrust = current !== undefined && trust.pending().length > 0;
    const applies = this.finder.hasProject || needsTrust || "scope" in this.finder.query;
    if (current && applies) return { project: { ...current, needsTrust }, otherProjects };
    return { project: undefined, otherProjects: projects.recent };
  }

  close(): void {
    clearTimeout(this.#prepareTimer);
    clearTimeout(this.#spinnerTimer);
    this.finder.close();
    this.#sidePanel.close();
  }

  /** Shows what the project's config wants to run, and trusts exactly that. */
  async #askToTrust(): Promise<void> {
    const { projects, trust, folders } = this.#parts;
    const project = projects.current;
    if (project === undefined) return;
    const claims = trust.claims();
    const { confirmed } = await this.#desk.frontend.dialogs.confirm({
      from: "Tabext",
      title: `Trust ${project.name}?`,
      message: `The config in ${project.root} wants to run these with your rights. A change to them asks again.`,
      details: trust.pending(),
      confirm: "Trust",
    });
    if (confirmed) await folders.set(project.root, claims);
  }

  #moveCursor(move: (count: number) => void): void {
    const choices = this.choices();
    this.#earlyKeys = [];
    move(choices.length);
    this.#selected = choices[this.cursor.row]?.entry;
    this.#onChange();
  }

  #showCategory(id: string): void {
    this.finder.showCategory(id);
    this.#moveCursor((count) => this.cursor.select(0, count));
  }
}
