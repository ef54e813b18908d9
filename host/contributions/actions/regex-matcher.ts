import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createContext, Script } from "node:vm";
import { startWorker } from "../../base/young-heap.ts";
import type { Pattern } from "../../packages/action.ts";
import { ACTION_LIMITS } from "./target.ts";

export interface Search {
  pattern: Pattern;
  text: string;
}

/** The match and its groups; null for none. */
export type Outcome = (string | undefined)[] | null | "timeout";

/** How long the thread that serves typing may search without a pause. */
const SLICE_MS = 4;
/** A search gets more than one try here: compiling it, or a busy machine, can use a slice up. */
const SLICES_FOR_ONE = 3;

/** Only a script can be interrupted in the middle of a match. It fills `outcomes` in order. */
const SEARCH = `
  for (const { pattern: { source, flags, groups }, text } of searches) {
    const match = (compiled[flags + "/" + source] ??= new RegExp(source, flags)).exec(text);
    const group = (_, number) => (number ? match.groups["$" + number] : match[0]);
    outcomes.push(match && (groups === undefined ? [...match] : Array.from({ length: groups + 1 }, group)));
  }`;

const WORKER = `
  const { parentPort, workerData } = require("node:worker_threads");
  const vm = require("node:vm");
  const scope = vm.createContext({ compiled: {}, outcomes: [] });
  for (const { pattern, text } of workerData.searches) {
    const done = scope.outcomes.length;
    scope.searches = [{ pattern, text: workerData.texts[text] }];
    try {
      vm.runInContext(workerData.script, scope, { timeout: workerData.timeout });
    } catch {
      scope.outcomes[done] ??= "timeout";
    }
  }
  parentPort.postMessage(scope.outcomes);`;

function isSameSearch({ pattern, text }: Search, other: Search): boolean {
  const { source, flags } = other.pattern;
  return pattern.source === source && pattern.flags === flags && text === other.text;
}

async function searchInWorker(searches: readonly Search[]): Promise<Outcome[]> {
  // Most searches share one text, which is then copied once.
  const texts = [...new Set(searches.map(({ text }) => text))];
  const workerData = {
    script: SEARCH,
    timeout: ACTION_LIMITS.regexMs,
    texts,
    searches: searches.map(({ pattern, text }) => ({ pattern, text: texts.indexOf(text) })),
  };
  const [outcomes] = await once(
    startWorker(WORKER, { eval: true, workerData, execArgv: [] }),
    "message",
  );
  return outcomes;
}

/** Runs the regexes of strangers: here while they are quick, else in a thread with a time limit. */
export class RegexMatcher {
  #inline: { script: Script; scope: object } | undefined;

  /** Many packages have the same regex, which then runs once for each text. */
  async searchAll(searches: readonly Search[]): Promise<Outcome[]> {
    const distinct: Search[] = [];
    const places = searches.map((search) => {
      const place = distinct.findIndex((other) => isSameSearch(search, other));
      return place >= 0 ? place : distinct.push(search) - 1;
    });
    const outcomes = await this.#searchEach(distinct);
    return places.map((place) => outcomes[place] ?? null);
  }

  async #searchEach(searches: readonly Search[]): Promise<Outcome[]> {
    const outcomes: (Outcome | "slow")[] = [];
    let fruitlessSlices = 0;
    while (outcomes.length < searches.length) {
      const finished = this.#searchForOneSlice(searches.slice(outcomes.length));
      fruitlessSlices = finished.length === 0 ? fruitlessSlices + 1 : 0;
      outcomes.push(...finished);
      if (fruitlessSlices === SLICES_FOR_ONE) {
        outcomes.push("slow");
        fruitlessSlices = 0;
      }
      if (outcomes.length < searches.length) await nextTurn();
    }
    const slow = searches.filter((_, index) => outcomes[index] === "slow");
    const late = slow.length > 0 ? await searchInWorker(slow) : [];
    return outcomes.map((outcome) => (outcome === "slow" ? (late.shift() ?? null) : outcome));
  }

  /** Gives the outcomes of as many searches as there was time for. */
  #searchForOneSlice(searches: readonly Search[]): Outcome[] {
    const { script, scope } = (this.#inline ??= {
      script: new Script(SEARCH),
      scope: createContext({ compiled: {} }),
    });
    const outcomes: Outcome[] = [];
    Object.assign(scope, { searches, outcomes });
    try {
      script.runInContext(scope, { timeout: SLICE_MS });
    } catch {
      // The slice is over.
    }
    Object.assign(scope, { searches: [], outcomes: [] });
    return outcomes;
  }
}
