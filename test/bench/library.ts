import { createUser } from "../support/home.ts";

const SYLLABLES =
  "an ber ca del en fo gra hil in jo ka lum mer no or pre qui ra sig ter un vo wex yl zo".split(
    " ",
  );

/** A small seeded generator, so that every run measures the same library. */
export function randomFrom(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** Snippets with made-up words for keys, labels and descriptions. */
export function generateSnippets(count) {
  const random = randomFrom(7);
  const word = () =>
    Array.from({ length: 2 + random(2) }, () => SYLLABLES[random(SYLLABLES.length)]).join("");
  const words = (length) => Array.from({ length }, word).join(" ");
  return Array.from({ length: count }, (_, index) => ({
    key: `${word()}-${word()}`,
    label: words(3),
    description: words(5),
    abbreviation: `!${index.toString(36)}.`,
    expand: words(8),
  }));
}

export function percentile(times, share) {
  return times.toSorted((one, other) => one - other)[Math.floor(times.length * share)];
}

export async function timeOf(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

export function userWithLibrary(count) {
  const snippets = Array.from({ length: count }, (_, number) => ({
    id: `id${number}`,
    key: `key${number}`,
    label: `Snippet ${number}`,
    abbreviation: `;a${number};`,
    expand: `This is the text of snippet ${number}.`,
  }));
  const library = { version: 1, categories: [], snippets };
  return createUser({ "data/org.tabext.snippets/files/library.json": library });
}
