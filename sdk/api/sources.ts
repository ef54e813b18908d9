import type { App, Awaitable, Disposable } from "./common.ts";

/** Something to insert or to open. It has exactly one of `text`, `template` and `url`. */
export interface Item {
  /** What the user types after the trigger. It need not be unique. */
  key: string;
  label?: string | undefined;
  description?: string | undefined;
  /** Inserted as it is, and never parsed. */
  text?: string | undefined;
  /** Inserted after its macros have run, with the permissions of the source's extension. */
  template?: string | undefined;
  /** Opened instead of inserted. App schemes work too. */
  url?: string | undefined;
  /** Macros in `url` run as in a template. Their values are percent-encoded. */
  urlIsTemplate?: boolean | undefined;
  /** The formatted form of `text`, or of `template`, whose macro values are then escaped. */
  html?: string | undefined;
  /** Text that expands with no popup. */
  abbreviation?: string | undefined;
  /** Wait for a space or punctuation, and fire only on a whole word. */
  wordBoundary?: boolean | undefined;
  /** Match in any case, and give the result the case that was typed: `btw`, `Btw`, `BTW`. */
  followCase?: boolean | undefined;
  /** `abbreviation` is an RE2 expression. Its groups fill `{{1}}`, `$1` and `{{name}}`. */
  regex?: boolean | undefined;
  /** How it is put into the app. Default: `auto`, which is as the user has set for the app. */
  insert?: "auto" | "paste" | "type" | undefined;
  /** Milliseconds between the keys that Tabext presses, 0 to 200. Default: as set for the app. */
  keyDelay?: number | undefined;
  /** An Iconify name such as `lucide:git-branch`, or an emoji. Default: the source's icon. */
  icon?: string | undefined;
  /** One word for what it is, such as `branch`. A scope can put one kind first. */
  kind?: string | undefined;
  /** A word or two that tell the user what it is. Default: `kind`, else the source's badge. */
  badge?: string | undefined;
  /** More words to find it by. */
  keywords?: readonly string[] | undefined;
  /** Plain-text documentation for the side panel. */
  details?: string | undefined;
  /** Shown beside the preview. */
  warnings?: readonly string[] | undefined;
  /** Offer it only in these apps, by id or name, in any letter case. */
  apps?: readonly string[] | undefined;
  /** It came from the project's config: macros that need a permission wait for folder trust. */
  fromProject?: boolean | undefined;
  /**
   * Hides its extension's items of a lower priority and the same key or abbreviation. Below 0, it
   * also ranks after other extensions' items. Default 0.
   */
  priority?: number | undefined;
  /** Accepting it types `key` after the trigger and keeps the popup open. */
  continues?: boolean | undefined;
  /**
   * For a live source's answer: its row in the statistics, in up to 200 characters. It is stored, so
   * it must hold no free text that was typed. Default: one row for the whole source.
   */
  countedAs?: string | undefined;
}

/** A list of items. Declare it under `sources` in the config, or add it with {@link Sources.add}. */
export interface SourceDeclaration {
  /** Unique in its extension. */
  id: string;
  title: string;
  icon?: string | undefined;
  /** For its items that have neither a `badge` nor a `kind`. Default: `title`. */
  badge?: string | undefined;
  /** Its entry in the popup's sidebar. Sources may share one. Default: `id`. */
  category?: string | undefined;
  /** Places the category in the sidebar, lowest first. Default 1000. */
  order?: number | undefined;
  /** When the user's `providers` list leaves its category out, it is never loaded or asked. */
  optional?: boolean | undefined;
  /** Shorthand for a scope of this name that holds this source alone. */
  scope?: string | undefined;
  /** Its items are found only inside a scope, and it has no entry in the sidebar. */
  scopedOnly?: boolean | undefined;
  /** In an app that works in no project, such as a mail app, it counts as `scopedOnly`. */
  projectOnly?: boolean | undefined;
  /** `start` is for sources with abbreviations. Default: `demand`, when first searched. */
  load?: "start" | "demand" | undefined;
  /**
   * Asked for each query inside its scope. With the `queries` permission and without
   * `scopedOnly`, it is asked for the queries outside any scope too.
   */
  live?: boolean | undefined;
  /** Milliseconds that a query must stand before a live source is asked. Default 0. */
  debounce?: number | undefined;
}

/** An `@name` that narrows the popup. */
export interface ScopeDeclaration {
  /** Without the `@`. */
  name: string;
  aliases?: readonly string[] | undefined;
  description?: string | undefined;
  icon?: string | undefined;
  /** Ids of this extension's sources, or `identifier/id` for another's. Default: every source. */
  sources?: readonly string[] | undefined;
  /** Keeps only the items of these kinds. An item with a `url` also has the kind `url`. */
  kinds?: readonly string[] | undefined;
  /** The kind to list first. */
  prefer?: string | undefined;
}

/** Why a source is asked to load. */
export interface LoadRequest {
  /** `project`: the user moved to another project. `refresh`: they pressed Ctrl/Cmd+R. */
  reason: "first" | "project" | "refresh" | "expired";
  /** Aborted when a newer load replaces this one. */
  signal: AbortSignal;
}

/** What a live source is asked. */
export interface QueryRequest {
  /** What was typed after the trigger and the scope. */
  query: string;
  app: App | undefined;
  /** Aborted when the query changes. A late answer is dropped. */
  signal: AbortSignal;
}

/** What a token stands for. */
export interface Resolution {
  /** Leave it out to keep the token as typed. */
  text?: string | undefined;
  warnings?: readonly string[] | undefined;
  /** As {@link Item.countedAs}. */
  countedAs?: string | undefined;
}

/** The code behind a source. What it throws is shown in the source's own category. */
export interface SourceProvider {
  /** Gives all the items. The host indexes them, so no keystroke waits for this. */
  load?(request: LoadRequest): Awaitable<readonly Item[]>;
  /** Seconds after which the next use loads again. Default: never. */
  expiresAfter?: number | undefined;
  /** Answers one query of a live source, best item first. */
  query?(request: QueryRequest): Awaitable<readonly Item[]>;
  /**
   * Explains a token (the text from a trigger to the next space) that is no item's key, when a
   * whole text is expanded. Only a live source with the `queries` permission is asked.
   */
  resolve?(token: string): Awaitable<Resolution | undefined>;
}

/** A registered source. */
export interface Source extends Disposable {
  /** Replaces all its items, say after a watched file changed. */
  setItems(items: readonly Item[]): Promise<void>;
  /**
   * Removes the items that have one of `keys`, and puts `items` where the first of those stood, or
   * at the end. For a small change to a long list: it takes up to 1,000 of each.
   */
  changeItems(keys: readonly string[], items: readonly Item[]): Promise<void>;
}

/** An item, with where it comes from. */
export interface ListedItem extends Item {
  extension: string;
  source: string;
  sourceTitle: string;
}

/** Contributes items to the popup and to abbreviations. */
export interface Sources {
  /** Supplies the code of a source that the config declares. */
  register(id: string, provider: SourceProvider): Source;
  /** Adds a source that is known only at run time. */
  add(declaration: SourceDeclaration, provider: SourceProvider): Source;
  /** The items of other extensions' sources that load at start. Needs the `library` permission. */
  list(): Promise<ListedItem[]>;
}
