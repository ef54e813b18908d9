import { messageOf, type Problem, TabextError } from "@tabext/sdk";
import { printableLine } from "../base/quoting.ts";

export type Place = Pick<Problem, "file" | "line" | "column">;

/** `file:line:column: message`, as compilers print it. */
export function describeProblem({ file, line, column, message }: Problem): string {
  const place = [file, line, line && column].filter(Boolean).join(":");
  return printableLine(place ? `${place}: ${message}` : message);
}

/** Why a package does not load. */
export class PackageError extends TabextError {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super("invalid", problems.map(describeProblem).join("\n"));
    this.problems = problems;
  }
}

export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof PackageError) return error.problems;
  return [{ severity: "error", message: messageOf(error) }];
}

export function refuse(message: string, place: Place = {}): never {
  throw new PackageError([{ severity: "error", message, ...place }]);
}

/** Runs `work`, and adds to the problems that it throws some that may be their cause. */
export async function withLikelyCauses<Result>(
  causes: readonly Problem[],
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof PackageError ? new PackageError([...error.problems, ...causes]) : error;
  }
}

/** Runs `work`, and rewrites the problems that it throws: a caller knows more of their place. */
export async function mapProblems<Result>(
  work: () => Result | Promise<Result>,
  rewrite: (problem: Problem) => Problem,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof PackageError ? new PackageError(error.problems.map(rewrite)) : error;
  }
}

/** Runs `work`, and names this file in the problems that it throws. */
export function inFile<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  return mapProblems(work, (problem) => ({ ...problem, file }));
}
