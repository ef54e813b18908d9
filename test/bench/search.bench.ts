import Fuse from "fuse.js";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setImmediate as nextTurn } from "node:timers/promises";
import { openHost } from "../../host/app/host.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { Listing } from "../../host/controller/popup/listing.ts";
import { AbbreviationIndex } from "../../host/engine/typing/abbreviations.ts";
import { Typing } from "../../host/engine/typing/typing.ts";
import { shelf } from "../engine/items.ts";
import { createUser } from "../support/home.ts";
import { generateSnippets, percentile, randomFrom, timeOf } from "./library.ts";

const PAGE = 1000;
const USED_ITEMS = 500;
const FOCUS = { window: "mail", app: { id: "mail", name: "Mail" } };

function timeEach(inputs, work) {
  return inputs.map((input) => {
    const startedAt = performance.now();
    work(input);
    return performance.now() - startedAt;
  });
}

/** Every prefix of a key, a label's word, a key's initials, a typo, a word of a text, and two words. */
function keystrokes(items, count) {
  const random = randomFrom(11);
  const typed = Array.from({ length: count }, () => items[random(items.length)]).flatMap(
    ({ key, label, text }) => {
      const [word] = label.split(" ");
      const inText = text.split(" ")[3];
      return [
        key.slice(0, 9),
        word,
        key.replace(/[aeiou-]/g, "").slice(0, 5),
        word.replace(/(.)(.)(.)$/, "$2$1$3"),
        inText,
        `${word} ${inText}`,
      ];
    },
  );
  return typed.flatMap((text) => Array.from(text, (_, index) => text.slice(0, index + 1)));
}

function generateItems(count) {
  return generateSnippets(count).map(({ key, label, description, expand }) => {
    return { key, label, description, text: expand };
  });
}

/** Opens the popup's list on a real host that has these snippets, some of them used. */
async function withListing(items, work) {
  const user = createUser({ "config.json": {} });
  const host = await openHost(atTerminal({ home: user.home, resident: true, quiet: true }));
  let listing;
  try {
    await host.catalog.loadSteady();
    const source = host.catalog.find("org.tabext.snippets", "library");
    for (let start = 0; start < items.length; start += PAGE) {
      // As from the sandbox: flat strings, which lie beside their item.
      const page = JSON.parse(JSON.stringify(items.slice(start, start + PAGE)));
      source.addPage({ items: page, list: 1000, isLast: start + PAGE >= items.length });
    }
    for (const { key, text } of items.slice(-USED_ITEMS))
      host.usage.record({ source: source.info, key, typed: "", text }, FOCUS.app);
    await host.usage.flush();

    const desk = { desktop: { focus: () => FOCUS }, presenter: { available: true } };
    return await work(() => (listing = new Listing(desk, host, () => {}, { isInApp: true })));
  } finally {
    listing?.close();
    await host.close();
    await user.remove();
  }
}

/** From a key to a view that has rows, or is known to have none; and to the view with every row. */
async function timeKey(listing, typed) {
  const startedAt = performance.now();
  listing.search(typed);
  listing.finder.needAllRows();
  listing.changedView();
  while (listing.finder.isRanking && listing.choices().length === 0) await nextTurn();
  listing.changedView();
  const first = performance.now() - startedAt;
  if (!listing.finder.isRanking) return { first, all: first };
  await listing.finder.ranked();
  listing.changedView();
  return { first, all: performance.now() - startedAt };
}

async function timeKeys(items, queries) {
  return withListing(items, async (open) => {
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    await nextTurn();
    stalls.enable();
    const listing = open();
    // Nothing has this word, so the search ends only when every text is indexed.
    const indexing = await timeOf(() => timeKey(listing, "777"));
    const indexingStall = stalls.max / 1e6;
    stalls.reset();
    const times = [];
    for (const typed of queries) {
      times.push(await timeKey(listing, typed));
      await nextTurn();
    }
    stalls.disable();
    const p95Of = (name) =>
      percentile(
        times.map((time) => time[name]),
        0.95,
      );
    return {
      first: p95Of("first"),
      all: p95Of("all"),
      indexing,
      indexingStall,
      stall: stalls.max / 1e6,
    };
  });
}

async function searchRow(count, target) {
  const items = generateItems(count);
  const queries = keystrokes(items, 15);
  const { all, indexing } = await timeKeys(items, queries);

  const fuse = new Fuse(items, { keys: ["key", "label", "description"] });
  const sample = queries.slice(0, count > 10_000 ? 25 : 100);
  const theirs = percentile(
    timeEach(sample, (typed) => fuse.search(typed, { limit: 200 })),
    0.95,
  );
  return {
    what: `search of names and texts with its view, ${count.toLocaleString("en")} items, p95`,
    measured: `${all.toFixed(1)} ms (texts indexed once, in ${indexing.toFixed(0)} ms)`,
    peer: `fuse.js alone, names only: ${Math.round(theirs)} ms`,
    target: `${target} ms, 20 times faster`,
    met: all <= target && theirs / all >= 20,
  };
}

async function millionRows() {
  const items = generateItems(1_000_000);
  const { first, all, indexing, indexingStall, stall } = await timeKeys(
    items,
    keystrokes(items, 5),
  );
  return [
    {
      what: "search over 1,000,000 items, the first rows, p95",
      measured: `${first.toFixed(0)} ms (all rows ${all.toFixed(0)} ms)`,
      target: "50 ms",
      met: first <= 50,
    },
    {
      what: "the longest stall in those searches",
      measured: `${stall.toFixed(0)} ms`,
      target: "16 ms",
      met: stall <= 16,
    },
    {
      what: "the longest stall while their texts are indexed, straight after loading",
      measured: `${indexingStall.toFixed(0)} ms (indexed once, in ${(indexing / 1000).toFixed(1)} s)`,
      target: "16 ms",
      met: indexingStall <= 16,
    },
  ];
}

function microsecondsPerKey(count) {
  const index = new AbbreviationIndex(shelf(generateSnippets(count)).index.withAbbreviation);
  const typing = new Typing({
    trigger: () => ";;",
    abbreviations: () => index,
    isOffered: () => true,
  });
  const keys = Array.from("Plain prose! It has dots. And it fires nothing. ".repeat(400));
  const typeAll = () => {
    for (const text of keys) {
      typing.handle({ type: "text", text });
      typing.wantedKeys();
    }
  };
  return (percentile(timeEach([1, 2, 3, 4, 5], typeAll), 0.5) * 1000) / keys.length;
}

export default async function measure() {
  const [few, many] = [10, 100_000].map(microsecondsPerKey);
  return [
    await searchRow(10_000, 3),
    await searchRow(100_000, 10),
    ...(await millionRows()),
    {
      what: "a key in the engine, with 10 and with 100,000 abbreviations",
      measured: `${few.toFixed(1)} and ${many.toFixed(1)} µs`,
      target: "no growth (under 1.5 times)",
      met: many < few * 1.5,
    },
  ];
}
