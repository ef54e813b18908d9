import { type SourceDeclaration, TabextError } from "@tabext/sdk";
import type { SourceRegistration } from "@tabext/sdk/protocol";
import { Emitter } from "../../base/emitter.ts";
import type { Configuration } from "../../config/configuration.ts";
import type { Scope } from "../../engine/popup/query.ts";
import type { Stock } from "../../engine/popup/stock.ts";
import { isInUse } from "../../engine/popup/sidebar.ts";
import { AbbreviationIndex } from "../../engine/typing/abbreviations.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Problems } from "../../extensions/problems.ts";
import type { Registry } from "../../extensions/registry.ts";
import { hasPermission } from "../../permissions/permission.ts";
import { Source, type SourceEvents } from "./source.ts";

const MOST_SOURCES = 200;
/** The id of the source that holds the snippets of a package's config. */
const PACK_SOURCE = "snippets";

interface Holdings {
  pack: Source | undefined;
  declared: Source[];
  added: Source[];
}

function followsProject({ extension, info }: Source): boolean {
  return !info.loadsAtStart && hasPermission(extension.permissions(), "files:read:$PROJECT");
}

function declaredScopes({ identifier, package: own }: Extension): Scope[] {
  const fullId = (id: string): string => (id.includes("/") ? id : `${identifier}/${id}`);
  return own.manifest.scopes.map((scope) => ({ ...scope, sources: scope.sources?.map(fullId) }));
}

function ownScope({ declaration, info }: Source): Scope[] {
  const name = declaration.scope?.replace(/^@/, "");
  return name ? [{ name, description: info.title, icon: info.icon, sources: [info.id] }] : [];
}

/** Every source of every enabled extension. */
export class Catalog {
  /** A source has come, gone, finished loading or been given other items. */
  readonly changed = new Emitter<{ abbreviations: boolean }>();
  readonly #registry: Registry;
  readonly #configuration: Configuration;
  readonly #events: SourceEvents;
  readonly #holdings = new Map<Extension, Holdings>();
  #sources: Source[] | undefined;
  #abbreviations: AbbreviationIndex | undefined;

  constructor(registry: Registry, configuration: Configuration, problems: Problems) {
    this.#registry = registry;
    this.#configuration = configuration;
    this.#events = {
      problems,
      sourcesOf: (extension) => this.#sourcesOf(extension),
      onChange: (_source, change) => this.#onChange(change),
    };
    registry.added.on((extension) => this.#add(extension));
    registry.removed.on((extension) => {
      this.#holdings.delete(extension);
      this.#onSourcesChanged();
    });
  }

  get sources(): readonly Source[] {
    this.#sources ??= this.#registry.extensions.flatMap((extension) => this.#sourcesOf(extension));
    return this.#sources;
  }

  /** The sources whose items are always there. */
  get steadySources(): Source[] {
    return this.sources.filter(({ info }) => info.loadsAtStart);
  }

  /** Known without indexing them. */
  get abbreviationCount(): number {
    return this.steadySources.reduce((sum, { index }) => sum + index.withAbbreviation.length, 0);
  }

  get abbreviations(): AbbreviationIndex {
    this.#abbreviations ??= new AbbreviationIndex(
      this.steadySources.flatMap(({ index }) => index.withAbbreviation),
    );
    return this.#abbreviations;
  }

  stock(): Stock<Source> {
    // Of two scopes with one name the first holds, so one added at run time cannot take `@git`.
    const scopes = [
      ...this.#registry.extensions.flatMap(declaredScopes),
      ...this.sources.flatMap(ownScope),
    ];
    return { shelves: this.sources, scopes, providers: this.#configuration.providers };
  }

  /** Loads the sources that need no search to be wanted, those of one extension or of all. */
  async loadSteady(only?: Extension): Promise<void> {
    const sources = this.steadySources.filter(({ extension }) => extension === (only ?? extension));
    await Promise.all(sources.map((source) => source.load()));
  }

  /** What keeps any of the steady sources from loading. */
  get loadFailures(): string[] {
    return this.steadySources.flatMap(({ info, error }) =>
      error ? `${info.title}: ${error}` : [],
    );
  }

  /**
   * Under a command, sources load only once an extension asks for their items. Its own are left
   * out, since it may be asking while it starts or loads.
   */
  async loadFor({ identifier, isResident }: Extension): Promise<void> {
    if (isResident) return;
    const others = this.#registry.extensions.filter((each) => each.identifier !== identifier);
    await Promise.all(others.map((each) => this.loadSteady(each)));
  }

  /** Drops what belongs to the last project, and starts on the new one. */
  followProject(): void {
    for (const source of this.sources.filter(followsProject)) {
      source.invalidate("project");
      if (isInUse(source, this.#configuration.providers)) void source.load();
    }
  }

  /** Makes every source that has code load again at its next use. */
  invalidate(): void {
    for (const { declared, added } of this.#holdings.values()) {
      for (const source of [...declared, ...added]) source.invalidate("refresh");
    }
  }

  find(identifier: string, id: string): Source {
    const { declared, added } = this.#holdingsOf(identifier);
    const found = [...declared, ...added].find(({ declaration }) => declaration.id === id);
    if (found) return found;
    throw new TabextError("not-found", `The config declares no source "${id}" under "sources".`);
  }

  register(identifier: string, { id, declaration, expiresAfter }: SourceRegistration): void {
    if (declaration) this.#addAtRunTime(identifier, declaration);
    this.find(identifier, id).expiresAfter = expiresAfter;
  }

  unregister(identifier: string, id: string): void {
    const [source, holdings] = [this.find(identifier, id), this.#holdingsOf(identifier)];
    source.invalidate("project");
    holdings.added = holdings.added.filter((each) => each !== source);
    this.#onSourcesChanged();
  }

  #addAtRunTime(identifier: string, declaration: SourceDeclaration): void {
    const { declared, added } = this.#holdingsOf(identifier);
    if (added.length >= MOST_SOURCES) {
      throw new TabextError("limit", `An extension may add ${MOST_SOURCES} sources at most.`);
    }
    if (declared.some((source) => source.declaration.id === declaration.id)) {
      throw new TabextError(
        "invalid",
        `The config declares the source "${declaration.id}" already.`,
      );
    }
    const source = new Source(this.#registry.get(identifier), declaration, this.#events);
    added.push(source);
    this.#onSourcesChanged();
    if (source.info.loadsAtStart) void source.load();
  }

  #holdingsOf(identifier: string): Holdings {
    const holdings = this.#holdings.get(this.#registry.get(identifier));
    return holdings ?? { pack: undefined, declared: [], added: [] };
  }

  #sourcesOf(extension: Extension): Source[] {
    const { pack, declared = [], added = [] } = this.#holdings.get(extension) ?? {};
    return [...(pack ? [pack] : []), ...declared, ...added];
  }

  #add(extension: Extension): void {
    const { identifier, name, icon, items, sources } = extension.package.manifest;
    const packIcon = icon?.startsWith("iconify:")
      ? icon.slice("iconify:".length)
      : "lucide:package";
    const declaration = { id: PACK_SOURCE, title: name, icon: packIcon, category: identifier };
    const pack =
      items.length > 0
        ? new Source(extension, { ...declaration, load: "start" }, this.#events)
        : undefined;
    const declared = sources.map((each) => new Source(extension, each, this.#events));
    const holdings: Holdings = { pack, declared, added: [] };
    this.#holdings.set(extension, holdings);
    pack?.fill(items);

    // Its items stay, so that abbreviations go on working while its code is down.
    extension.code.stopped.on(() => {
      for (const source of declared) {
        source.forgetLists();
        if (source.state !== "loading") source.invalidate("refresh");
      }
      holdings.added = [];
      this.#onSourcesChanged();
    });
    this.#onSourcesChanged();
  }

  #onSourcesChanged(): void {
    this.#sources = undefined;
    this.#onChange({ abbreviations: true });
  }

  #onChange(change: { abbreviations: boolean }): void {
    if (change.abbreviations) this.#abbreviations = undefined;
    this.changed.emit(change);
  }
}
