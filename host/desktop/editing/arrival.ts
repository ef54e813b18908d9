import type { Insertion } from "../../engine/input.ts";
import { endsInText, reachFor, TELLING_LENGTH, withoutSpace } from "./likeness.ts";
import type { Sight } from "./ports.ts";
import { isPlain } from "./rich-text.ts";
import { PATIENCE_MS, type Watcher } from "./watcher.ts";

function hasNewText(seen: Sight, earlier: Sight | undefined): boolean {
  const [now, then] = [withoutSpace(seen.before), withoutSpace(earlier?.before ?? "")];
  return then === "" ? now !== "" : !now.endsWith(then);
}

/** Waits for the field to show a text that has been sent to it, and gives the last sight. */
export async function awaitArrival(
  watcher: Watcher,
  step: Insertion,
  earlier: Sight | undefined,
): Promise<{ sight: Sight | undefined; hasCome: boolean }> {
  const { text } = step.content;
  const hasChanged = (seen: Sight): boolean => seen.state !== earlier?.state;
  const hasText = (seen: Sight): boolean => hasChanged(seen) && endsInText(seen.before, step);
  // Formatted text is shown in many ways, so for that any change counts in the end.
  const willDo = (seen: Sight): boolean => hasText(seen) || (hasChanged(seen) && !isPlain(step));
  // A page may take a paste in a hidden field first.
  const isElsewhere = (seen: Sight): boolean =>
    earlier !== undefined && !seen.isPrompt && seen.field !== earlier.field;

  const sight = await watcher.watch({
    reach: reachFor(Math.min(text.length, TELLING_LENGTH)),
    isAwaited: (seen) => hasText(seen) && !isElsewhere(seen),
    patience(seen) {
      if (!seen || !willDo(seen)) return watcher.patience(seen);
      if (isElsewhere(seen)) return PATIENCE_MS.sign;
      return hasNewText(seen, earlier) ? PATIENCE_MS.glance : watcher.patience(seen);
    },
  });
  return { sight, hasCome: sight !== undefined && willDo(sight) };
}
