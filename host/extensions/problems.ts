import type { Problem } from "@tabext/sdk";
import { describeProblem } from "../packages/package-error.ts";
import { Emitter } from "../system/emitter.ts";

export interface OwnedProblem extends Problem {
  /** An extension's name, or Tabext. */
  from: string;
  /** That extension's identifier. */
  extension: string | undefined;
}

export type ProblemOwner = Pick<OwnedProblem, "from" | "extension">;

export const THE_HOST: ProblemOwner = { from: "Tabext", extension: undefined };
const MOST_IN_A_GROUP = 100;
/** Of all owners together, so that no extension can fill the host's memory with them. */
const MOST_GROUPS = 1000;

export function describeOwnedProblem(problem: OwnedProblem): string {
  const isNamed = problem.file !== undefined || problem.message.includes(problem.from);
  return isNamed || !problem.extension
    ? describeProblem(problem)
    : `${problem.from}: ${problem.message}`;
}

/** All that is wrong now, in groups that their owners replace as a whole. */
export class Problems {
  readonly changed = new Emitter();
  /** Those of a group that were not in it before. */
  readonly appeared = new Emitter<readonly OwnedProblem[]>();
  readonly #groups = new Map<string, readonly OwnedProblem[]>();

  all(): OwnedProblem[] {
    return [...this.#groups.values()].flat();
  }

  set(owner: ProblemOwner, group: string, problems: readonly Problem[]): void {
    const key = `${owner.extension ?? ""} ${group}`;
    const before = new Set(this.#groups.get(key)?.map(describeProblem));
    if (before.size === 0 && problems.length === 0) return;

    const shown = problems.slice(0, MOST_IN_A_GROUP);
    if (problems.length > shown.length) {
      const message = `${problems.length - shown.length} more problems like these are not listed.`;
      shown.push({ severity: "warning", message });
    }
    const owned = shown.map((problem) => ({ ...problem, ...owner }));
    this.#groups.delete(key);
    if (owned.length > 0 && this.#groups.size < MOST_GROUPS) this.#groups.set(key, owned);
    const fresh = owned.filter((problem) => !before.has(describeProblem(problem)));
    if (fresh.length > 0) this.appeared.emit(fresh);
    this.changed.emit();
  }

  clearExtension(identifier: string): void {
    for (const key of this.#groups.keys()) {
      if (key.startsWith(`${identifier} `)) this.#groups.delete(key);
    }
    this.changed.emit();
  }
}
