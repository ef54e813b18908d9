// What this device has, and how that enters the shared state.
import type { JsonObject } from "@tabext/sdk";
import { addressOf, toRecords } from "../config/config-records.ts";
import { NEW_CONFIG } from "../config/defaults.ts";
import { removedSnippets, withDeletedCopies } from "../config/removed-snippets.ts";
import type { Library } from "../library/library.ts";
import { type Records, recordsById } from "../library/records.ts";
import { isSame } from "../storage/json.ts";
import { hasAnotherName } from "./categories.ts";
import type { Behind } from "./config-journal.ts";
import { asMergedNow } from "./format-1.ts";
import { placesFor } from "./namesakes.ts";
import { areAlike } from "./parts.ts";
import type { Replica } from "./replica.ts";
import { BEFORE_JOINING, EXAMPLE_TIME, revise, type Revision } from "./revisions.ts";
import type { Collection } from "./shared-view.ts";

type Config = ReadonlyMap<string, JsonObject>;

export interface OwnState {
  library: Library;
  /** The revision that stood for a record on this device, before the others' files were merged. */
  revisionOf(collection: Collection, id: string): Revision | undefined;
}

function overlaid(records: Records, ids: Behind, get: Records["get"]): Records {
  return {
    keys: () => new Set([...records.keys(), ...ids.keys()]),
    get: (id) => (ids.has(id) ? get(id) : records.get(id)),
  };
}

/** What `config.json` held after the last merge. */
export function lastSeenConfig(shared: Records, behind: Behind): Records {
  return overlaid(shared, behind, (id) => behind.get(id)?.record);
}

/** Whatever differs from the saved state is this device's edit. A missing `config` is none. */
export async function writeOwnEdits(
  replica: Replica,
  saved: Library,
  config: Config | undefined,
  behind: Behind,
): Promise<OwnState> {
  async function write(collection: Collection, records: Records): Promise<void> {
    const view = await replica.view(collection);
    await replica.write(collection, replica.isOfFormat1 ? asMergedNow(records, view) : records);
  }

  const shared = await replica.view("config");
  // The device that lacks them makes the copies, which reach the others along with the removal.
  const removed = config ? removedSnippets(lastSeenConfig(shared, behind), config) : [];
  const library = { ...saved, snippets: withDeletedCopies(saved.snippets, removed, new Date()) };
  await write("snippets", recordsById(library.snippets));
  await write("categories", recordsById(library.categories));
  if (config) await write("config", overlaid(config, behind, shared.get.bind(shared)));

  const written = await replica.view("snippets");
  const places = placesFor(library.snippets, (id) => written.placeOf(id));
  if (places.size > 0) await replica.write("snippets", written, places);

  const views = {
    snippets: await replica.view("snippets"),
    categories: await replica.view("categories"),
    config: await replica.view("config"),
  };
  const stale = new Map<string, Revision>();
  for (const [id, was] of behind) {
    const record = config?.get(id);
    if (!record) continue;
    const revision = was && isSame(was.record, record) ? was : revise(was, record, Date.now());
    if (revision !== was) replica.addBeside("config", id, revision);
    stale.set(id, revision);
  }

  return {
    library,
    revisionOf(collection, id) {
      const isBehind = collection === "config" && (!config || behind.has(id));
      return isBehind ? stale.get(id) : views[collection].revisionOf(id);
    },
  };
}

async function bringConfig(replica: Replica, config: Config, isInUse: boolean): Promise<void> {
  const examples = toRecords(NEW_CONFIG);
  const shared = await replica.view("config");
  const brought = new Map<string, JsonObject>();
  for (const [id, record] of config) {
    const standing = addressOf(id)[0] === "snippet" ? undefined : shared.get(id);
    if (isSame(record, examples.get(id))) {
      // In a folder that looks empty, the others' files may be yet to come.
      if (!isInUse) replica.addBeside("config", id, { record, time: EXAMPLE_TIME });
    } else if (!standing || areAlike(standing["value"], record["value"])) {
      brought.set(id, record);
    }
  }
  await replica.bring("config", brought);
}

/** Joining only adds, so it comes after the others' files are merged. */
export async function join(
  replica: Replica,
  library: Library,
  config: Config,
  folder: { isInUse: boolean },
): Promise<OwnState> {
  const shared = await replica.view("categories");
  const categories = library.categories.filter((own) => !hasAnotherName(own, shared.get(own.id)));
  const snippets = recordsById(library.snippets);
  await replica.bring("snippets", snippets);
  await replica.bring("categories", recordsById(categories));
  await bringConfig(replica, config, folder.isInUse);

  const records = { snippets, categories: recordsById(library.categories), config };
  return {
    library,
    revisionOf(collection, id) {
      const record = records[collection].get(id);
      return record && { record, time: BEFORE_JOINING };
    },
  };
}
