import type { Entry } from "../search/item-index.ts";
import type { AbbreviationIndex } from "./abbreviations.ts";

function firstToFire(
  index: AbbreviationIndex,
  text: string,
  accepts: (entry: Entry, typed: string) => boolean,
): string | undefined {
  for (let length = 1; length <= text.length; length++) {
    const match = index.match(text.slice(0, length), accepts);
    if (match) return match.candidates[0]?.entry.item.abbreviation;
  }
  return undefined;
}

/** Says so if another abbreviation always fires before this one can. */
export function describeClash(
  index: AbbreviationIndex,
  entry: Entry,
  trigger: string,
): string | undefined {
  const { abbreviation = "", regex, wordBoundary, key, apps } = entry.item;
  if (regex) return undefined;
  if (!wordBoundary && trigger.includes(abbreviation)) {
    return `The abbreviation "${abbreviation}" of "${key}" hides the trigger "${trigger}".`;
  }

  const opensPopup = abbreviation.startsWith(trigger);
  const sharesApps = (other: Entry): boolean =>
    other.item.apps === undefined || other.item.apps.some((app) => apps?.includes(app));
  const before = wordBoundary ? abbreviation : abbreviation.slice(0, -1);
  const rival = firstToFire(
    index,
    before,
    (other, typed) => sharesApps(other) && (!opensPopup || typed.startsWith(trigger)),
  );
  if (rival === undefined) return undefined;
  return `The abbreviation "${rival}" hides "${abbreviation}" of "${key}": it fires first.`;
}
