import type { App, Item } from "@tabext/sdk";
import { isFileUrl } from "../../base/urls.ts";
import { createEntry, type Entry, type SourceInfo } from "../../engine/search/item-index.ts";
import { findByKey, offeredIn } from "../../engine/search/shelf.ts";
import {
  callsIn,
  type Library,
  link,
  type Linked,
  type Owner,
} from "../../engine/templates/link.ts";
import type { Candidate } from "../../engine/typing/abbreviations.ts";
import type { Problems } from "../../extensions/problems.ts";
import type { Registry } from "../../extensions/registry.ts";
import { type KnownMacro, macroTable, takenMacroNames } from "../../packages/macro-table.ts";
import { hasPermission } from "../../permissions/permission.ts";
import type { Catalog } from "../sources/catalog.ts";
import type { Source } from "../sources/source.ts";

/** The owner of a template that the user has written on the command line. */
export const THE_USER = "";

/** A template that is no item, to run with an extension's permissions or with the user's. */
export function looseTemplate(template: string, extension = THE_USER): Candidate {
  const item: Item = { key: "", template };
  const names = { id: "", title: "", icon: "", category: "" };
  const source: SourceInfo = {
    ...names,
    extension,
    order: 0,
    scopedOnly: true,
    loadsAtStart: true,
  };
  return { entry: createEntry(item, source) };
}

/** Its address could carry off what the user has typed, or one of the user's own snippets. */
export function sendsUsersText({ item }: Entry, { isUrl, included }: Linked): boolean {
  const hasGroups = item.regex === true && item.urlIsTemplate === true;
  return isUrl && (hasGroups || included.some((each) => !each.item.fromProject));
}

/** The macros and the items that a template can name. */
export class MacroLibrary {
  macros: ReadonlyMap<string, KnownMacro> = new Map();
  readonly #registry: Registry;
  readonly #catalog: Catalog;

  constructor(registry: Registry, catalog: Catalog, problems: Problems) {
    this.#registry = registry;
    this.#catalog = catalog;
    registry.changed.on(() => {
      this.macros = macroTable(registry.extensions.map((each) => each.package.manifest));
      for (const { owner, package: own } of registry.extensions) {
        problems.set(owner, "macro names", takenMacroNames(own.manifest, this.macros));
      }
    });
  }

  inApp(app: App | undefined): Library {
    const readableBy = ({ extension }: Owner): Source[] => {
      const readsAll =
        extension === THE_USER ||
        hasPermission(this.#registry.get(extension).permissions(), "library");
      return this.#catalog.steadySources.filter(
        ({ info }) => readsAll || info.extension === extension,
      );
    };
    return {
      macro: (name) => this.macros.get(name),
      itemByKey(key, owner) {
        const sources = readableBy(owner);
        const own = sources.filter(({ info }) => info.extension === owner.extension);
        return findByKey(own, key, app) ?? findByKey(sources, key, app);
      },
      itemByAbbreviation: (abbreviation, owner) => {
        const sources = readableBy(owner);
        const isOffered = offeredIn(sources, app);
        const isReadable = (entry: Entry): boolean =>
          !entry.item.regex &&
          isOffered(entry) &&
          sources.some(({ info }) => info === entry.source);
        return this.#catalog.abbreviations.matchWhole(abbreviation, isReadable)?.candidates[0]
          ?.entry;
      },
    };
  }

  /** It opens a file, sends the user's text, or uses a macro that needs a permission. */
  needsTrust(entry: Entry): boolean {
    if (isFileUrl(entry.item.url ?? "")) return true;
    try {
      const linked = link(entry, this.inApp(undefined));
      const calls = callsIn([...linked.plain, ...(linked.html ?? [])]);
      return (
        sendsUsersText(entry, linked) || calls.some(({ macro }) => Boolean(macro.needs?.length))
      );
    } catch {
      // A template that grows past a limit never runs.
      return false;
    }
  }
}
