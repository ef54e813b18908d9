import type { Field } from "./accessibility.ts";

interface Report {
  offset: number;
  length: number;
}

const lastReports = new WeakMap<Field, Report & { isStuck: boolean }>();

/**
 * Chromium has no place for a caret behind a field's last line break, and goes on reporting the
 * one before. So text that grows up to such a break, under a caret that stands still, ends at it.
 */
export async function trueCaretOffset(field: Field, { offset, length }: Report): Promise<number> {
  if (!field.toolkit.losesLastLine) return Math.max(offset, 0);
  const last = lastReports.get(field);
  const standsStill = last?.offset === offset && (last.isStuck || last.length !== length);
  const mayBeStuck = standsStill && offset < length;
  const [ending] = mayBeStuck
    ? await field.widget.call("Text.GetText", "ii", length - 1, length)
    : [];
  const isStuck = ending === "\n";
  lastReports.set(field, { offset, length, isStuck });
  return isStuck ? length : Math.min(Math.max(offset, 0), length);
}

/** A caret that we have placed is where it is reported, even if that is where it was reported before. */
export function notePlaced(field: Field): void {
  lastReports.delete(field);
}
