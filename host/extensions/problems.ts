import { messageOf, type Problem } from "@tabext/sdk";
import { Emitter } from "../base/emitter.ts";
import { describeProblem } from "../packages/package-error.ts";

export interface OwnedProblem extends Problem {
  /** An extension's name, or Tabext. */
  from: string;
  /** That extension's identifier. */
  extension: string | undefined;
}

export type ProblemOwner = Pick<OwnedProblem, "from" | "extension">;

export const THE_HOST: ProblemOwner = { from: "Tabext", extension: undefined };
const MOST_IN_A_GROUP = 100;
/** For each owner, so that none can fill the host's memory or crowd out the problems of another. */
const MOST_GROUPS = 1000;
const MOST_CHARACTERS = 1_000_000;

function sizeOf({ message, file = "" }: Problem): number {
  return message.length + file.length;
}

/** As many of the first as there is room for, and a count of the rest. */
function shortened(problems: readonly Problem[], characters: number): Problem[] {
  const shown: Problem[] = [];
  let room = characters;
  for (const problem of problems.slice(0, MOST_IN_A_GROUP)) {
    room -= sizeOf(problem);
    if (room < 0) break;
    shown.push(problem);
  }
  if (shown.length === problems.length) return shown;
  const message = `${problems.length - shown.length} more problems like these are not listed.`;
  return [...shown, { severity: "warning", message }];
}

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
    const key = JSON.stringify([owner.extension, group]);
    const before = new Set(this.#groups.get(key)?.map(describeProblem));
    if (before.size === 0 && problems.length === 0) return;

    this.#groups.delete(key);
    const others = [...this.#groups.values()].filter(
      ([first]) => first?.extension === owner.extension,
    );
    const used = others.flat().reduce((sum, problem) => sum + sizeOf(problem), 0);
    const shown = others.length < MOST_GROUPS ? shortened(problems, MOST_CHARACTERS - used) : [];
    const owned = shown.map((problem) => ({ ...problem, ...owner }));
    if (owned.length > 0) this.#groups.set(key, owned);
    const fresh = owned.filter((problem) => !before.has(describeProblem(problem)));
    if (fresh.length > 0) this.appeared.emit(fresh);
    this.changed.emit();
  }

  /** Gives the function that makes a failure of the host's own the problem of a group. */
  reporter(group: string): (error: unknown) => void {
    return (error) => this.set(THE_HOST, group, [{ severity: "error", message: messageOf(error) }]);
  }

  clearExtension(identifier: string): void {
    for (const [key, [first]] of this.#groups) {
      if (first?.extension === identifier) this.#groups.delete(key);
    }
    this.changed.emit();
  }
}
