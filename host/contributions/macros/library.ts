import type { App, Item } from "@tabext/sdk";
import type { Host } from "../../app/host.ts";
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
import { hasPermission } from "../../permissions/permission.ts";
import { THE_USER } from "./macro-runner.ts";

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

/** The macros and the items that a template can name. */
export function libraryFor(host: Host, app: App | undefined): Library {
  const readableBy = ({ extension }: Owner): typeof host.catalog.sources => {
    const readsAll =
      extension === THE_USER ||
      hasPermission(host.registry.get(extension).permissions(), "library");
    return host.catalog.steadySources.filter(
      ({ info }) => readsAll || info.extension === extension,
    );
  };
  return {
    macro: (name) => host.macros.get(name),
    itemByKey(key, owner) {
      const sources = readableBy(owner);
      const own = sources.filter(({ info }) => info.extension === owner.extension);
      return findByKey(own, key, app) ?? findByKey(sources, key, app);
    },
    itemByAbbreviation(abbreviation, owner) {
      const sources = readableBy(owner);
      const isOffered = offeredIn(sources, app);
      const isReadable = (entry: Entry): boolean =>
        !entry.item.regex && isOffered(entry) && sources.some(({ info }) => info === entry.source);
      return host.catalog.abbreviations.matchWhole(abbreviation, isReadable)?.candidates[0]?.entry;
    },
  };
}

/** Its address could carry off what the user has typed, or one of the user's own snippets. */
export function sendsUsersText({ item }: Entry, { isUrl, included }: Linked): boolean {
  const hasGroups = item.regex === true && item.urlIsTemplate === true;
  return isUrl && (hasGroups || included.some((each) => !each.item.fromProject));
}

/** It opens a file, sends the user's text, or uses a macro that needs a permission. */
export function needsTrust(host: Host, entry: Entry): boolean {
  if (isFileUrl(entry.item.url ?? "")) return true;
  try {
    const linked = link(entry, libraryFor(host, undefined));
    const calls = callsIn([...linked.plain, ...(linked.html ?? [])]);
    return sendsUsersText(entry, linked) || calls.some(({ macro }) => Boolean(macro.needs?.length));
  } catch {
    // A template that grows past a limit never runs.
    return false;
  }
}
