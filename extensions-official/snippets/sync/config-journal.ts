// A merge saves the library and then edits config.json. This tells what a kill between them left.
import { codeOf, type Files, type JsonObject } from "@tabext/sdk";
import { addressOf } from "../config/config-records.ts";
import type { Records } from "../library/records.ts";
import { isSame } from "../storage/json.ts";
import type { Revision } from "./revisions.ts";
import { BASES } from "./state-file.ts";

const VERSION = 1;

/** One record that the edit changes. */
export type JournalEntry = {
  id: string;
  was: Revision | undefined;
  becomes: JsonObject | undefined;
};

/** For each record in which `config.json` is behind the saved state, what the file was left with. */
export type Behind = ReadonlyMap<string, Revision | undefined>;

const isSnippet = ({ id }: JournalEntry): boolean => addressOf(id)[0] === "snippet";

const pathOf = (base: string): string => `${BASES}/${base}.journal`;

export async function writeJournal(
  files: Files,
  base: string,
  entries: readonly JournalEntry[],
): Promise<void> {
  if (entries.length === 0) return;
  await files.write(pathOf(base), JSON.stringify({ version: VERSION, entries }));
}

/** The edit was made whole or not at all, but the user may have edited the file since. */
export async function findBehind(files: Files, base: string, config: Records): Promise<Behind> {
  const bytes = await files.readBytes(pathOf(base)).catch((error) => {
    if (codeOf(error) !== "not-found") throw error;
  });
  if (!bytes) return new Map();
  const { entries }: { entries: JournalEntry[] } = JSON.parse(new TextDecoder().decode(bytes));
  const open = entries.filter(({ id, becomes }) => !isSame(becomes, config.get(id)));
  const arrived = entries.filter(({ id, becomes }) => isSame(becomes, config.get(id)));
  const untouched = open.filter(({ id, was }) => isSame(was?.record, config.get(id)));
  // A user may hit on the same setting or app as another device, but hardly on the same text.
  const isCertain = arrived.some((entry) => isSnippet(entry) && entry.becomes !== undefined);
  const seemsMade = arrived.length > untouched.length;
  // In doubt a snippet is behind. Then an edit of it gets a conflict copy, where else a text could go.
  const behind = open.filter((entry) => !seemsMade || (isSnippet(entry) && !isCertain));
  return new Map(behind.map(({ id, was }) => [id, was]));
}
