const HALF_LIFE_MS = 7 * 24 * 3600_000;
/** How much of an item's familiarity comes from its uses in the app in front. */
const SHARE_OF_APP = 2 / 3;

export interface Tally {
  count: number;
  lastUsed: number;
}

/** How often and how lately, from 0 to 1. */
export function frecency(tally: Tally | undefined, now: number): number {
  if (tally === undefined) return 0;
  const often = 1 - 1 / Math.log2(tally.count + 2);
  const lately = 0.5 ** (Math.max(now - tally.lastUsed, 0) / HALF_LIFE_MS);
  return (often + lately) / 2;
}

/** The measure, from 0 to 1, by which used items rise. */
export function familiarityOf(anywhere: Tally, inApp: Tally | undefined, now: number): number {
  return SHARE_OF_APP * frecency(inApp, now) + (1 - SHARE_OF_APP) * frecency(anywhere, now);
}
