import { type Caret, distanceBack } from "./caret.ts";
import { reachFor } from "./likeness.ts";
import type { Sight } from "./ports.ts";
import { MARGIN, PATIENCE_MS, usualPatience, type Watcher } from "./watcher.ts";

/** An editor on a page may build a pasted text anew, and then puts the caret at its end again. */
const ROUNDS = 3;

/**
 * Takes the caret back through the field's own interface, and gives the field as it is then. After
 * `refused` the caret is still at the end. After `lost` it may yet move, so arrows are not safe.
 */
export async function placeCaret(
  watcher: Watcher,
  caret: Caret,
): Promise<Sight | "refused" | "lost"> {
  const reach = reachFor(caret.plain.lead.length + caret.plain.after.length);
  let sight = await watcher.look(reach);
  let hasMoved = false;
  for (let round = 0; round < ROUNDS; round++) {
    const back = sight && distanceBack(sight.before, caret);
    // It has left the end, though what stands before it reads differently from there.
    if (!sight || back === undefined) return hasMoved ? (sight ?? "lost") : "refused";
    if (back === 0) return sight;

    const { state, before } = sight;
    const ending = before.slice(0, -back).slice(-MARGIN);
    const isTaken = (await sight.placeCaret?.(back)) === true;
    const isThere = (seen: Sight): boolean => seen.state !== state && seen.before.endsWith(ending);
    sight = await watcher.watch({
      reach,
      isAwaited: (seen) => isTaken && isThere(seen),
      patience: (seen) =>
        isTaken && (!seen || seen.state === state) ? usualPatience(seen) : PATIENCE_MS.glance,
    });
    if (!sight || sight.state === state) return isTaken ? "lost" : "refused";
    if (isTaken && isThere(sight)) return sight;
    hasMoved = isTaken;
  }
  return "lost";
}
