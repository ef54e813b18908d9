import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Task, useAnswer, useTask } from "../../page/connection.ts";
import { LONGEST_KEY_DELAY } from "../../snippet/delivery-fields.ts";
import { ignoredFields, knownFields } from "../../snippet/read-snippet.ts";
import type { Snippet } from "../../snippet/snippet.ts";
import { isSame } from "../../storage/json.ts";
import { keyFrom } from "../../wording.ts";
import type { Detail } from "../editor-requests.ts";
import { ask } from "./ask.ts";
import type { UnsavedGuard } from "./unsaved-guard.tsx";

/** A snippet's fields as the form holds them. */
export type Fields = Snippet & { category?: string | undefined };

export interface Draft {
  fields: Fields;
  isDirty: boolean;
  task: Task;
  change(changes: Partial<Fields>): void;
  save(): Promise<boolean>;
}

export interface DraftProps {
  detail: Detail;
  revision: number;
  guard: UnsavedGuard;
  /** The snippet has been saved, here or elsewhere. */
  onChange(detail: Detail): void;
}

const fieldsOf = ({ snippet, category }: Detail): Fields => ({ ...snippet, category });

function isAlike(left: Fields, right: Fields): boolean {
  // A delay that is out of range is no known field, but it is an edit.
  if (left.key_delay !== right.key_delay) return false;
  return left.category === right.category && isSame(knownFields(left), knownFields(right));
}

/** The key that a snippet gets when the user names none. */
export function suggestedKey({ label, abbreviation, expand, url }: Snippet): string {
  return keyFrom(label || abbreviation || expand || url || "");
}

/** The edits to one snippet. While there are none, it follows changes made elsewhere. */
export function useDraft({ detail, revision, guard, onChange }: DraftProps): Draft {
  const [fields, setFields] = useState(fieldsOf(detail));
  const task = useTask();
  const saving = useRef<Promise<boolean> | undefined>(undefined);
  const { id, home } = detail;
  const saved =
    id === undefined ? { key: "", expand: "", category: detail.category } : fieldsOf(detail);
  const isDirty = home !== undefined && !isAlike(fields, saved);

  const { value: stored } = useAnswer(async () => (id ? ask("detail", id) : null), [revision]);
  useEffect(() => {
    if (!stored || stored.id !== id || isDirty || saving.current || isSame(stored, detail)) return;
    setFields(fieldsOf(stored));
    onChange(stored);
  }, [stored]);

  async function write(): Promise<void> {
    const { category, ...draft } = fields;
    if (draft.url === "") throw new Error("Enter the address to open.");
    if (ignoredFields({ key_delay: draft.key_delay }).length > 0) {
      throw new Error(`The delay between keys must be from 0 to ${LONGEST_KEY_DELAY} ms.`);
    }
    draft.key = draft.key.trim() || (await ask("freeKey", suggestedKey(draft)));
    const savedId = await ask("save", { id, original: detail.snippet, draft, category });
    const result = savedId === undefined ? null : await ask("detail", savedId);
    if (!result) return;
    // What was typed during the save stays, as the next unsaved edit.
    setFields((now) => (now === fields ? fieldsOf(result) : { ...now, key: now.key || draft.key }));
    onChange(result);
  }

  /** A second Ctrl+S during the first must not make a new snippet twice. */
  function save(): Promise<boolean> {
    saving.current ??= task.run(write).finally(() => (saving.current = undefined));
    return saving.current;
  }

  useLayoutEffect(() => guard.track(isDirty ? save : undefined));
  useLayoutEffect(() => () => guard.track(undefined), []);

  const change = (changes: Partial<Fields>): void => setFields((now) => ({ ...now, ...changes }));
  return { fields, isDirty, task, change, save };
}
