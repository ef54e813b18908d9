import type { Remark } from "./findings.ts";

export const ALREADY_THERE = "It is there already.";

/** Above this many, the entries that share a reason are counted instead of named. */
const MAX_NAMES_SHOWN = 10;

/** What `tabext import --json` prints. */
export type Report = {
  imported: number;
  skipped: Remark[];
  /** Entries that were imported, and that behave differently here. */
  warnings: Remark[];
};

const count = (amount: number): string => amount.toLocaleString("en");

/** A name is another's text, on its way to a terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) =>
    JSON.stringify(character).slice(1, -1).replace(character, "?"),
  );

function section(title: string, remarks: readonly Remark[]): string[] {
  if (remarks.length === 0) return [];
  const namesByReason = new Map<string, string[]>();
  for (const { name, reason } of remarks) {
    const names = namesByReason.get(reason) ?? [];
    namesByReason.set(reason, names);
    names.push(name);
  }
  const lines = [...namesByReason].map(([reason, names]) => {
    const rest = names.length - MAX_NAMES_SHOWN;
    const shown = names.slice(0, MAX_NAMES_SHOWN).join(", ");
    return printable(`  ${shown}${rest > 0 ? ` and ${count(rest)} more` : ""}: ${reason}`);
  });
  return [`${title} (${count(remarks.length)}):`, ...lines];
}

export function describeReport({ imported, skipped, warnings }: Report): string {
  return [
    `Imported ${count(imported)} ${imported === 1 ? "snippet" : "snippets"}.`,
    ...section("Skipped", skipped),
    ...section("Imported with a difference", warnings),
  ].join("\n");
}
