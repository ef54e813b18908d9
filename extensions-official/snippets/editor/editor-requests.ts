import { type ListedMacro, messageOf, TabextError } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { findCategory, newCategory, withEntry } from "../library/library.ts";
import { moveToDeleted } from "../library/recently-deleted.ts";
import { serveRequests } from "../page/requests.ts";
import { readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import type { Preferences } from "../storage/preferences.ts";
import type { Catalog, Contents } from "./catalog.ts";
import { type Clashes, findClashes, type Firing } from "./clashes.ts";
import { type DeletedRequests, deletedRequests } from "./deleted-requests.ts";
import type { Entry } from "./entries.ts";
import { findImports, type Found, type Imported, runImport } from "./imports.ts";
import {
  countShelves,
  type Listed,
  listShelf,
  type Row,
  type Shelf,
  type Shelves,
  toRow,
} from "./listing.ts";
import { deleteSnippet } from "./delete-snippet.ts";
import { type SaveRequest, saveSnippet } from "./save-snippet.ts";

export type Overview = Shelves & { trigger: string; notice: string | undefined };
export type Filter = { shelf: Shelf; query: string };
export type MacroExample = { example: string; description: string; canPreview: boolean };
export type CategoryDraft = { id?: string | undefined; name: string; color: string };

export type Detail = {
  id?: string | undefined;
  snippet: Snippet;
  home: Entry["home"];
  origin?: string | undefined;
  category?: string | undefined;
  /** The apps that it is limited to. */
  apps?: readonly string[] | undefined;
  isDeleted?: boolean | undefined;
};

export type EditorRequests = DeletedRequests & {
  /** The first request of a page. */
  open(): Promise<void>;
  overview(): Promise<Overview>;
  rows(input: Filter & { start: number; end: number }): Promise<{ total: number; rows: Row[] }>;
  ids(input: Filter): Promise<string[]>;
  /** -1 when it is not listed. */
  indexOf(input: Filter & { id: string }): Promise<number>;
  detail(id: string): Promise<Detail | null>;
  clashes(input: { id?: string | undefined; draft: Firing }): Promise<Clashes>;
  freeKey(key: string): Promise<string>;
  save(input: SaveRequest): Promise<string | undefined>;
  delete(id: string): Promise<void>;
  saveCategory(draft: CategoryDraft): Promise<string>;
  deleteCategory(id: string): Promise<void>;
  macros(): Promise<MacroExample[]>;
  preview(templates: string[]): Promise<string[]>;
  findImports(): Promise<Found[]>;
  import(paths?: string[]): Promise<Imported | null>;
  dismiss(what: "notice" | "imports"): Promise<void>;
};

const DISMISSALS: Record<"notice" | "imports", Preferences> = {
  notice: { notice: undefined },
  imports: { import_dismissed: true },
};

function toDetail({ id, snippet, home, origin, category, place, deletedAt }: Entry): Detail {
  const apps = place?.apps ?? snippet.apps;
  return {
    id,
    snippet: readSnippet(snippet) ?? snippet,
    home,
    origin,
    category: category?.id,
    apps,
    isDeleted: deletedAt !== undefined,
  };
}

/** Those with a cost or an effect come last, so that Enter alone never picks one. */
function macroExamples(macros: readonly ListedMacro[]): MacroExample[] {
  const all = macros.flatMap(({ name, description = "", examples = [`{{${name}}}`], preview }) =>
    examples.map((example) => ({ example, description, canPreview: preview !== false })),
  );
  return all.sort((left, right) => Number(right.canPreview) - Number(left.canPreview));
}

async function saveCategory({ library }: Context, draft: CategoryDraft): Promise<string> {
  const name = draft.name.trim();
  if (name === "") throw new TabextError("invalid", "A category needs a name.");
  let id = "";
  await library.update((current) => {
    const twin = findCategory(current.categories, name);
    if (twin && twin.id !== draft.id) {
      throw new TabextError("invalid", `There already is a category “${twin.name}”.`);
    }
    id = draft.id ?? newCategory(current.categories, name).id;
    return {
      ...current,
      categories: withEntry(current.categories, { id, name, color: draft.color }),
    };
  });
  return id;
}

function editorRequests(context: Context, catalog: Catalog): EditorRequests {
  const { tabext, library, preferences } = context;

  async function readTrigger(): Promise<string> {
    const { user } = await tabext.config.get("trigger");
    return typeof user === "string" && user !== "" ? user : ";;";
  }

  /** Scrolling and moving ask for the same list again and again. */
  let last: { contents: Contents; filter: string; listed: readonly Listed[] } | undefined;

  function list(contents: Contents, { shelf, query }: Filter): readonly Listed[] {
    const filter = JSON.stringify([shelf, query]);
    if (last?.contents !== contents || last.filter !== filter) {
      last = { contents, filter, listed: listShelf(contents, shelf, query) };
    }
    return last.listed;
  }

  return {
    ...deletedRequests(context, catalog, readTrigger),
    open: async () => catalog.forgetAll(),
    async overview() {
      const shelves = countShelves(await catalog.contents());
      return {
        ...shelves,
        trigger: await readTrigger(),
        notice: (await preferences.read()).notice,
      };
    },
    async rows({ start, end, ...filter }) {
      const contents = await catalog.contents();
      const listed = list(contents, filter);
      const rows = listed.slice(start, end).map((each) => toRow(contents, each));
      return { total: listed.length, rows };
    },
    ids: async (filter) => list(await catalog.contents(), filter).map(({ id }) => id),
    indexOf: async ({ id, ...filter }) =>
      list(await catalog.contents(), filter).findIndex((listed) => listed.id === id),
    async detail(id) {
      const entry = await catalog.find(id);
      return entry ? toDetail(entry) : null;
    },
    async clashes({ id, draft }) {
      const others = (await catalog.contents()).live.filter((entry) => entry.id !== id);
      return findClashes(draft, others, await readTrigger());
    },
    freeKey: (key) => catalog.freeKey(key),
    save: (request) => saveSnippet(context, catalog, request),
    delete: (id) => deleteSnippet(context, catalog, id),
    saveCategory: (draft) => saveCategory(context, draft),
    async deleteCategory(id) {
      await library.update((current) => moveToDeleted(current, new Set([id]), new Date()));
    },
    macros: async () => macroExamples(await tabext.macros.list()),
    preview: (templates) =>
      Promise.all(templates.map((template) => tabext.macros.preview(template).catch(messageOf))),
    async findImports() {
      const isInUse = (await library.read()).snippets.length > 0;
      const { import_dismissed } = await preferences.read();
      return isInUse || import_dismissed ? [] : findImports(tabext.commands);
    },
    import: (paths) => runImport(tabext.commands, paths),
    dismiss: (what) => context.remember(DISMISSALS[what]),
  };
}

export function serveEditor(context: Context, catalog: Catalog): void {
  const { tabext, library, preferences } = context;
  const view = serveRequests(tabext.views, "editor", editorRequests(context, catalog));
  for (const part of [library, tabext.config, preferences])
    part.onChange(() => view.post("changed"));
}
