import Fuse from "fuse.js";
import { parseQuery } from "../../host/engine/popup/query.ts";
import { findChoices } from "../../host/engine/popup/results.ts";
import { AbbreviationIndex } from "../../host/engine/typing/abbreviations.ts";
import { Typing } from "../../host/engine/typing/typing.ts";
import { shelf } from "../engine/items.ts";
import { generateSnippets, percentile, randomFrom } from "./library.ts";

function timeEach(inputs, work) {
  return inputs.map((input) => {
    const startedAt = performance.now();
    work(input);
    return performance.now() - startedAt;
  });
}

/** Every prefix of a key, of a label's word, of a key's initials and of a word with a typo. */
function keystrokes(items, count) {
  const random = randomFrom(11);
  const typed = Array.from({ length: count }, () => items[random(items.length)]).flatMap(
    ({ key, label }) => {
      const [word] = label.split(" ");
      return [
        key.slice(0, 9),
        word,
        key.replace(/[aeiou-]/g, "").slice(0, 5),
        word.replace(/(.)(.)(.)$/, "$2$1$3"),
      ];
    },
  );
  return typed.flatMap((text) => Array.from(text, (_, index) => text.slice(0, index + 1)));
}

function searchRow(count, target) {
  const items = generateSnippets(count);
  const stock = { shelves: [shelf(items)], scopes: [] };
  const options = { limit: 200, caseSensitive: false, familiarity: () => 0, live: [] };
  const find = (typed) => findChoices(parseQuery(typed, []), stock, options);
  const queries = keystrokes(items, 15);
  timeEach(queries.slice(0, 30), find);
  const ours = percentile(timeEach(queries, find), 0.95);

  const fuse = new Fuse(items, { keys: ["key", "label", "description"] });
  const sample = queries.slice(0, count > 10_000 ? 25 : 100);
  const theirs = percentile(
    timeEach(sample, (typed) => fuse.search(typed, { limit: 200 })),
    0.95,
  );
  return {
    what: `search over ${count.toLocaleString("en")} items, p95`,
    measured: `${ours.toFixed(1)} ms, ${Math.round(theirs / ours)} times faster`,
    peer: `fuse.js alone: ${Math.round(theirs)} ms`,
    target: `${target} ms, 20 times faster`,
    met: ours <= target && theirs / ours >= 20,
  };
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
    searchRow(10_000, 5),
    searchRow(100_000, 25),
    {
      what: "a key in the engine, with 10 and with 100,000 abbreviations",
      measured: `${few.toFixed(1)} and ${many.toFixed(1)} µs`,
      target: "no growth (under 1.5 times)",
      met: many < few * 1.5,
    },
  ];
}
