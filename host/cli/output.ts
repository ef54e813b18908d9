import { printable } from "../base/quoting.ts";
import { describeOwnedProblem, type OwnedProblem } from "../extensions/problems.ts";

export function say(text: string): void {
  console.log(printable(text));
}

export function warn(text: string): void {
  console.error(printable(text));
}

export function printProblems(problems: readonly OwnedProblem[]): void {
  for (const problem of problems) warn(`${problem.severity}: ${describeOwnedProblem(problem)}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

/** Prints rows with their columns lined up. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/\s+/g, " ")));
  const widthOf = (column: number): number =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0);
  const widths = cells[0]?.map((_cell, column) => widthOf(column)) ?? [];
  for (const row of cells) {
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    );
  }
}
