import type { CommandResult, Question } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { describeLateChanges } from "../wording.ts";
import { countChanges, describeChange } from "./change.ts";
import { NOTHING_TO_RESTORE, Restoration } from "./restoration.ts";
import { type Review, SETTINGS_VIEW } from "./review.ts";

/** A question takes this many details, and each may be this long. */
const DETAILS_LIMIT = 10_000;

/** Where there are more lines than a question takes, several share a detail. */
function asDetails(lines: readonly string[]): string[] {
  const size = Math.ceil(lines.length / DETAILS_LIMIT);
  const separator = "\n  ";
  const longest = Math.floor(DETAILS_LIMIT / size) - separator.length;
  return Array.from({ length: Math.ceil(lines.length / size) }, (_, index) =>
    lines
      .slice(index * size, (index + 1) * size)
      .map((line) => line.slice(0, longest))
      .join(separator),
  );
}

async function questionOf(restoration: Restoration): Promise<Question> {
  const { changes, lateCount, summary } = restoration;
  const listed = lateCount > 0 ? changes.slice(0, lateCount) : changes;
  return {
    title: lateCount > 0 ? describeLateChanges(lateCount) : "Restore this backup?",
    message: lateCount > 0 ? `In all: ${summary}` : summary,
    details: asDetails(listed.map(describeChange)),
    warnings: await restoration.warnings(),
    confirm: "Restore",
  };
}

async function restoreAtTerminal(context: Context, path: string): Promise<CommandResult> {
  const { ui } = context.tabext;
  const restoration = await Restoration.open(context, path);
  if (restoration.changes.length === 0) {
    for (const ignored of restoration.ignored) await ui.notify(ignored, "warning");
    return { message: NOTHING_TO_RESTORE, value: countChanges([]) };
  }
  while ((await ui.confirm(await questionOf(restoration))).confirmed) {
    const undo = await restoration.apply();
    if (undo === undefined) continue;
    const value = { ...countChanges(restoration.changes), undo };
    return { message: restoration.describeOutcome(undo), value };
  }
  const value = countChanges(restoration.changes);
  return { message: "Nothing was restored.", value, failed: true };
}

/** The command. With no path, the user chooses a file, and goes through its changes in the window. */
export async function restore(
  context: Context,
  review: Review,
  path?: string,
): Promise<CommandResult> {
  if (path !== undefined) return restoreAtTerminal(context, path);
  const message = await review.begin();
  if (review.isOpen) await context.tabext.ui.openWindow({ view: SETTINGS_VIEW });
  return { message };
}
