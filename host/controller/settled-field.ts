import { setTimeout as sleep } from "node:timers/promises";
import type { Desktop } from "../desktop/desktop.ts";

const ASK_AGAIN_MS = 30;
/** An app that corrects what is typed never shows it. */
const PATIENCE_MS = 3000;
/** Short, so that a word which the app has corrected further back does not matter. */
const TELLING_LENGTH = 12;

/** Reads the focused field once it shows the last keys. Chromium tells of them late. */
export async function readSettledField(
  desktop: Desktop,
  lastTyped: string,
): Promise<string | undefined> {
  const lastKeys = lastTyped.slice(-TELLING_LENGTH);
  const giveUpAt = performance.now() + PATIENCE_MS;
  for (;;) {
    const text = await desktop.readField();
    // A rich field stores some spaces as no-break ones.
    const hasCaughtUp = text?.replaceAll("\u00a0", " ").includes(lastKeys) ?? true;
    if (hasCaughtUp || performance.now() > giveUpAt) return text;
    await sleep(ASK_AGAIN_MS);
  }
}
