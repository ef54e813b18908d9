import * as v from "valibot";
import type { Catalog } from "../contributions/sources/catalog.ts";
import { list, Name } from "../extensions/from-extension.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

const flag = v.optional(v.boolean());
const amount = v.optional(v.pipe(v.number(), v.minValue(0)));

const Declaration = v.object({
  id: Name,
  title: Name,
  icon: v.optional(v.string()),
  category: v.optional(Name),
  order: v.optional(v.number()),
  optional: flag,
  scope: v.optional(Name),
  scopedOnly: flag,
  projectOnly: flag,
  badge: v.optional(Name),
  load: v.optional(v.picklist(["start", "demand"])),
  live: flag,
  debounce: amount,
});

export function addSourceServices(table: ServiceTable, catalog: Catalog): void {
  table.add(
    "sources.register",
    v.object({ id: Name, declaration: v.optional(Declaration), expiresAfter: amount }),
    (registration, { extension }) => catalog.register(extension.identifier, registration),
  );

  table.add("sources.unregister", v.object({ id: Name }), ({ id }, { extension }) =>
    catalog.unregister(extension.identifier, id),
  );

  table.add(
    "sources.addPage",
    v.object({
      source: Name,
      items: list(v.unknown(), 1000),
      list: v.number(),
      isLast: v.boolean(),
    }),
    (page, { extension }) => catalog.find(extension.identifier, page.source).addPage(page),
  );

  table.add(
    "sources.change",
    v.object({ source: Name, keys: list(v.string(), 1000), items: list(v.unknown(), 1000) }),
    (change, { extension }) => catalog.find(extension.identifier, change.source).change(change),
  );

  table.add("sources.list", v.undefined(), async (_params, { extension }) => {
    requirePermission(extension, "library");
    await catalog.loadFor(extension);
    const others = catalog.steadySources.filter(
      ({ info }) => info.extension !== extension.identifier,
    );
    return others.flatMap(({ index, info, declaration }) => {
      const origin = { extension: info.extension, source: declaration.id, sourceTitle: info.title };
      return index.entries.map(({ item }) => ({ ...item, ...origin }));
    });
  });
}
