import { TabextError } from "@tabext/sdk";
import type { Snippet } from "../snippet/snippet.ts";
import { fingerprint, randomId } from "../storage/fingerprint.ts";
import { counted } from "../wording.ts";

/** Those in Recently Deleted count too. */
const MAX_SNIPPETS = 300_000;
/** The host inserts no longer text. */
const MAX_TEXT_LENGTH = 2_000_000;
/** Of one snippet's text and formatted form together, images included. */
const MAX_SNIPPET_LENGTH = 5_000_000;

export const COLORS = {
  Blue: "#3b82f6",
  Green: "#22a55b",
  Orange: "#f08c1a",
  Purple: "#a855f7",
  Red: "#ef4444",
  Teal: "#14b8a6",
  Pink: "#ec4899",
  Grey: "#8b8b98",
};

export type Category = {
  id: string;
  name: string;
  /** As `#rrggbb`. */
  color: string;
  /** An ISO date, while it is in Recently Deleted. */
  deleted_at?: string | undefined;
};

export type LibrarySnippet = Snippet & {
  id: string;
  /** A category's id. */
  category?: string | undefined;
  deleted_at?: string | undefined;
};

/** The snippets that the window and imports make. */
export type Library = {
  /** Names the saved sync state that this library was last merged with. */
  sync_base?: string | undefined;
  /** When this device first saw each `deleted_at` that sync or a backup brought. */
  deletions_seen?: Readonly<Record<string, string>> | undefined;
  categories: readonly Category[];
  snippets: readonly LibrarySnippet[];
};

export function isLive(entry: { deleted_at?: string | undefined }): boolean {
  return entry.deleted_at === undefined;
}

/** Replaces the entry of the same id, or adds it. */
export function withEntry<Entry extends { id: string }>(
  entries: readonly Entry[],
  entry: Entry,
): Entry[] {
  const index = entries.findIndex(({ id }) => id === entry.id);
  return index < 0 ? [...entries, entry] : entries.with(index, entry);
}

export function checkCount(count: number): void {
  if (count <= MAX_SNIPPETS) return;
  throw new TabextError("limit", `The library holds at most ${counted(MAX_SNIPPETS, "snippet")}.`);
}

/** Why a snippet is too long to keep, if it is. */
export function lengthFault({ expand = "", html = "" }: Snippet): string | undefined {
  if (expand.length > MAX_TEXT_LENGTH) {
    return `A snippet's text holds at most ${counted(MAX_TEXT_LENGTH, "character")}.`;
  }
  if (expand.length + html.length <= MAX_SNIPPET_LENGTH) return undefined;
  return `A snippet holds at most ${counted(MAX_SNIPPET_LENGTH, "character")}, images included.`;
}

export function putSnippet(library: Library, snippet: LibrarySnippet): Library {
  const fault = lengthFault(snippet);
  if (fault) throw new TabextError("limit", fault);
  const snippets = withEntry(library.snippets, snippet);
  if (snippets.length > library.snippets.length) checkCount(snippets.length);
  return { ...library, snippets };
}

export function findCategory(categories: readonly Category[], name: string): Category | undefined {
  return categories.find((each) => isLive(each) && each.name.toLowerCase() === name.toLowerCase());
}

export function nextColor(categoryCount: number): string {
  const colors = Object.values(COLORS);
  return colors[categoryCount % colors.length] ?? COLORS.Grey;
}

/** Its id follows from its name, so two devices that both make "Work" make the same category. */
export function newCategory(categories: readonly Category[], name: string): Category {
  const id = fingerprint(name.toLowerCase());
  const isTaken = categories.some((each) => each.id === id);
  return { id: isTaken ? randomId() : id, name, color: nextColor(categories.length) };
}
