import type { Json, JsonObject } from "@tabext/sdk";
import { fingerprint } from "../storage/fingerprint.ts";
import { isList, isObject } from "../storage/json.ts";
import type { FileFormat } from "../storage/safe-file.ts";
import { counted } from "../wording.ts";
import type { Replaced } from "./replaced.ts";

/** What a merge did that the user would not expect. It is listed until it is dismissed. */
export type Note = {
  id: string;
  message: string;
  /** The value that can be put back. */
  replaced?: Replaced | undefined;
};

/** They belong to this device alone. The newest come first. */
export type Notes = { notes: readonly Note[] };

export function noteOf(message: string, replaced?: Replaced): Note {
  return { id: fingerprint(JSON.stringify([message, replaced])), message, replaced };
}

export function describeConflicts(count: number): string {
  const snippets = counted(count, "snippet was", "snippets were");
  return `${snippets} changed on two devices. Both texts are kept: search for "conflict".`;
}

export function withNotes(current: Notes, added: readonly Note[]): Notes {
  const byId = new Map([...added, ...current.notes].map((note) => [note.id, note]));
  return byId.size === current.notes.length ? current : { notes: [...byId.values()] };
}

function readReplaced(value: Json | undefined): Replaced | undefined {
  if (!isObject(value)) return undefined;
  const { id, part, was, now } = value;
  const collections = ["snippets", "categories", "config"] as const;
  const collection = collections.find((each) => each === value["collection"]);
  if (!collection || typeof id !== "string" || typeof part !== "string") return undefined;
  return { collection, id, part, was, now };
}

function readNotes({ notes }: JsonObject): Notes {
  const entries = isList(notes) ? notes.filter(isObject) : [];
  return {
    notes: entries.map(({ id, message, replaced }) => ({
      id: String(id),
      message: String(message),
      replaced: readReplaced(replaced),
    })),
  };
}

export const NOTES_FORMAT: FileFormat<Notes> = {
  name: "sync-notes",
  version: 1,
  empty: { notes: [] },
  read: readNotes,
};
