import { VISIBLE_ROWS } from "./view.ts";

const STEPS: Record<string, number> = {
  Up: -1,
  Down: 1,
  PageUp: -VISIBLE_ROWS,
  PageDown: VISIBLE_ROWS,
};

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(Math.min(value, highest), lowest);
}

/** The selected row, and the stretch of rows that is in view. */
export class ListCursor {
  row = 0;
  firstRow = 0;
  /** The user has moved into the list. */
  hasMoved = false;

  reset(): void {
    this.row = 0;
    this.firstRow = 0;
    this.hasMoved = false;
  }

  /** Arrows wrap around the ends, and pages stop at them. */
  press(key: string, count: number): void {
    const step = STEPS[key] ?? 0;
    const wraps = Math.abs(step) === 1 && count > 0;
    this.select(wraps ? (this.row + step + count) % count : this.row + step, count);
  }

  select(row: number, count: number): void {
    this.row = row;
    this.hasMoved = true;
    this.fit(count);
  }

  scroll(rows: number, count: number): void {
    this.firstRow = clamp(this.firstRow + rows, 0, count - VISIBLE_ROWS);
    this.select(clamp(this.row, this.firstRow, this.firstRow + VISIBLE_ROWS - 1), count);
  }

  /** Keeps the selection inside a list of this length, and in view. */
  fit(count: number): void {
    this.row = clamp(this.row, 0, count - 1);
    const lowest = Math.max(this.row - VISIBLE_ROWS + 1, 0);
    this.firstRow = clamp(this.firstRow, lowest, Math.min(this.row, count - VISIBLE_ROWS));
  }
}
