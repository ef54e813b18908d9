import fc from "fast-check";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { toPortable } from "../../../extensions-official/snippets/config/portable-config.ts";
import { isLive, withEntry } from "../../../extensions-official/snippets/library/library.ts";
import {
  eraseDeleted,
  moveToDeleted,
  restoreDeleted,
} from "../../../extensions-official/snippets/library/recently-deleted.ts";
import { forgetSyncBase } from "../../../extensions-official/snippets/sync/sync.ts";
import { syncedRecords } from "../../../extensions-official/snippets/config/config-records.ts";
import { writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { createDevice, settle } from "./support/device.ts";

const DAY_MS = 86_400_000;
const START = Date.UTC(2026, 5, 1);
const SHARED_CSV = ["x", "y"].map((key) => ({ key, expand: `shared ${key}`, category: "Sales" }));

afterEach(() => vi.useRealTimers());

/** What the users have done, and so what must be there in the end. */
function createLedger() {
  const ledger = { written: new Set(), deleted: new Set(), gone: new Set(), apps: new Set() };
  /** Before it has joined, what a device does to its copy of a shared text is its own affair. */
  ledger.note = async (fate, one, texts) => {
    const hasJoined = one.hasSynced;
    for (const text of texts) {
      if (hasJoined || !text?.startsWith("shared")) ledger[fate].add(text);
    }
  };
  return ledger;
}

const pick = (list, number) => list[number % list.length];

async function changeLibrary(one, ledger, choose, fate, change) {
  const library = await one.library.read();
  const chosen = choose(library);
  if (!chosen) return;
  const changed = change(library, chosen);
  const kept = new Set(
    changed.snippets.map((each) => JSON.stringify([each.id, each.expand, isLive(each)])),
  );
  const touched = library.snippets.filter(
    (each) => !kept.has(JSON.stringify([each.id, each.expand, isLive(each)])),
  );
  if (fate)
    await ledger.note(
      fate,
      one,
      touched.map(({ expand }) => expand),
    );
  await one.library.update(() => changed);
}

function listIn(one, place) {
  const config = one.config();
  const path = place === "app" ? ["app_snippets", 0, "snippets"] : ["snippets"];
  return { path, list: path.reduce((value, name) => value?.[name], config) ?? [] };
}

async function writeInConfig(one, ledger, { number, text }, place) {
  if (place === "app" && !one.config().app_snippets?.length) {
    await one.editConfig(["app_snippets"], [{ bundle_id: "xterm", snippets: [] }]);
  }
  const { path, list } = listIn(one, place);
  const key = pick(["one", "two"], number);
  // Now and then it gets a namesake.
  const index = number % 7 === 0 ? -1 : list.findIndex((each) => each.key === key);
  ledger.gone.add(list[index]?.expand);
  ledger.written.add(text);
  await one.editConfig([...path, index], { key, expand: text });
}

const live = (name, number) => (library) => pick(library[name].filter(isLive), number);
const deleted = (number) => (library) =>
  pick(
    [...library.snippets, ...library.categories].filter((each) => !isLive(each)),
    number,
  );
const setField = (name, fields) => (library, entry) => ({
  ...library,
  [name]: withEntry(library[name], { ...entry, ...fields }),
});
const remove = (library, { id }) => moveToDeleted(library, new Set([id]), new Date());

/** Each gets a device, the ledger, and a `number` and a new `text` to act by. */
const ACTIONS = {
  sync: (one) => one.sync(),
  kill: (one, _, { number }) => one.syncAndDie(number % 9),
  rejoin: (one) => forgetSyncBase(one.context),
  importShared: (one) => one.import(SHARED_CSV),
  add(one, ledger, { number, text }) {
    ledger.written.add(text);
    const [key, category] = [pick(["a", "b", "c"], number), pick(["Misc", "Work"], number >> 2)];
    return one.import([{ key, expand: text, category }]);
  },
  rewrite: (one, ledger, { number, text }) =>
    changeLibrary(one, ledger, live("snippets", number), "gone", (library, entry) => {
      ledger.written.add(text);
      return setField("snippets", { expand: text })(library, entry);
    }),
  retitle: (one, ledger, { number, text }) =>
    changeLibrary(
      one,
      ledger,
      live("snippets", number),
      undefined,
      setField("snippets", { label: text }),
    ),
  rename(one, ledger, { number }) {
    const name = pick(["Misc", "Work", "Home"], number >> 2);
    return changeLibrary(
      one,
      ledger,
      live("categories", number),
      undefined,
      setField("categories", { name }),
    );
  },
  delete: (one, ledger, { number }) =>
    changeLibrary(
      one,
      ledger,
      live(pick(["snippets", "categories"], number >> 3), number),
      "deleted",
      remove,
    ),
  restore: (one, ledger, { number }) =>
    changeLibrary(one, ledger, deleted(number), undefined, (library, { id }) =>
      restoreDeleted(library, new Set([id])),
    ),
  erase: (one, ledger, { number }) =>
    changeLibrary(one, ledger, deleted(number), "gone", (library, { id }) =>
      eraseDeleted(library, new Set([id])),
    ),
  writeInConfig: (one, ledger, step) => writeInConfig(one, ledger, step, "top"),
  writeForApp: (one, ledger, step) => writeInConfig(one, ledger, step, "app"),
  async removeFromConfig(one, ledger, { number }) {
    const { path, list } = listIn(one, pick(["top", "app"], number >> 3));
    if (list.length === 0) return;
    // A text that no sync has seen has no copy in Recently Deleted.
    ledger.gone.add(pick(list, number).expand);
    await one.editConfig(path, list.toSpliced(number % list.length, 1));
  },
  setSize: (one, _, { number }) => one.editConfig(["settings", "font_size"], 10 + (number % 3)),
  exclude(one, ledger, { number, text }) {
    const apps = one.config().settings?.excluded_apps ?? [];
    const isRemoval = apps.length > 0 && number % 3 === 0;
    if (isRemoval) ledger.apps.delete(apps[0]);
    else ledger.apps.add(text);
    return one.editConfig(
      ["settings", "excluded_apps"],
      isRemoval ? apps.slice(1) : [...apps, text],
    );
  },
};

function carry(from, to, how, firstSent) {
  const name = `${from.id}.tabext-sync`;
  if (from === to || !existsSync(join(from.folder, name))) return;
  const bytes = readFileSync(join(from.folder, name));
  firstSent[name] ??= bytes;
  const arrivals = {
    whole: { [name]: bytes },
    half: { [name]: bytes.subarray(0, bytes.length / 2) },
    duplicate: { [`${from.id} (conflicted copy).tabext-sync`]: bytes },
    late: { [name]: firstSent[name] },
  };
  writeFiles(to.folder, arrivals[how]);
}

async function stateOf(one) {
  const { categories, snippets } = await one.library.read();
  const meanings = snippets.filter(isLive).map(({ key, expand }) => [key, expand]);
  return {
    snippets: await one.snippets(),
    categories: categories.toSorted((a, b) => a.id.localeCompare(b.id)),
    meanings: Object.fromEntries(meanings.reverse()),
    config: Object.fromEntries(syncedRecords(toPortable(one.config()))),
  };
}

function expectNothingLost({ snippets, config }, ledger) {
  const all = [...snippets, ...Object.values(config)];
  const textsOf = (list) => list.map(({ expand }) => expand);
  const kept = [...ledger.written].filter((text) => !ledger.gone.has(text));
  expect(textsOf(all)).toEqual(expect.arrayContaining(kept));
  const inUse = kept.filter((text) => !ledger.deleted.has(text));
  expect(textsOf(all.filter(isLive))).toEqual(expect.arrayContaining(inUse));
  const apps = config['["setting","excluded_apps"]']?.value ?? [];
  expect(apps).toEqual(expect.arrayContaining([...ledger.apps]));
}

const device = fc.nat(2);
const act = (...names) =>
  fc.record({ device, action: fc.constantFrom(...names), number: fc.nat(99) });
const step = fc.oneof(
  { weight: 3, arbitrary: act(...Object.keys(ACTIONS)) },
  { weight: 2, arbitrary: act("sync", "sync", "kill") },
  {
    weight: 2,
    arbitrary: fc.record({
      device,
      to: device,
      copy: fc.constantFrom("whole", "whole", "half", "duplicate", "late"),
    }),
  },
);
const clocks = fc.array(fc.constantFrom(0, -60 * DAY_MS, 400 * DAY_MS), {
  minLength: 3,
  maxLength: 3,
});

test("three devices converge, and keep every text that nobody meant to lose", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const user = testUser();
  let run = 0;

  async function simulate(skews, history) {
    const root = user.folder(`run${run++}`);
    const devices = ["aa", "bb", "cc"].map((id) => createDevice(root, id));
    const [ledger, firstSent] = [createLedger(), {}];

    /** Whatever it holds of the shared texts when it first joins must stay. */
    async function noteJoining(one) {
      if (one.hasSynced) return;
      one.hasSynced = true;
      for (const { expand } of (await one.snippets()).filter(isLive)) ledger.written.add(expand);
    }

    for (const [index, each] of history.entries()) {
      const one = devices[each.device];
      vi.setSystemTime(START + index * 60_000 + skews[each.device]);
      if (each.action === "sync" || each.action === "kill") await noteJoining(one);
      if (each.copy) carry(one, devices[each.to], each.copy, firstSent);
      else await ACTIONS[each.action](one, ledger, { ...each, text: `text ${index}` });
    }

    for (const one of devices) await noteJoining(one);
    await settle(devices);
    const [first, ...others] = await Promise.all(devices.map(stateOf));
    expect(others).toEqual([first, first]);
    expectNothingLost(first, ledger);
    const names = first.categories.filter(isLive).map(({ name }) => name);
    expect(names).toEqual([...new Set(names)]);
  }

  const history = fc.array(step, { maxLength: 90, size: "max" });
  const { TABEXT_SEED: seed = 7, TABEXT_RUNS: runs = 30 } = process.env;
  await fc.assert(fc.asyncProperty(clocks, history, simulate), {
    seed: Number(seed),
    numRuns: Number(runs),
  });
});
