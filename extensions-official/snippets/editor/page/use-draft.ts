import type { JsonObject } from "@tabext/sdk";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Task, useAnswer, useTask } from "../../page/connection.ts";
import type { Snippet } from "../../snippet/snippet.ts";
import { changedFields, isSame } from "../../storage/json.ts";
import { keyFrom } from "../../wording.ts";
import { contestedFields, editedFields, type Fields, withEdits } from "../draft-edits.ts";
import type { Detail } from "../editor-requests.ts";
import { ask } from "./ask.ts";
import { type FieldFaults, findFaults } from "./field-faults.tsx";
import type { UnsavedGuard } from "./unsaved-guard.tsx";

const CHECK_DELAY_MS = 200;

export interface Draft {
  fields: Fields;
  isDirty: boolean;
  /** It was deleted elsewhere. */
  isGone: boolean;
  /** The edited fields that were changed elsewhere too, with what they are there. */
  contested: JsonObject;
  faults: FieldFaults;
  task: Task;
  change(changes: Partial<Fields>): void;
  save(): Promise<boolean>;
}

export interface DraftProps {
  /** What the edits are measured against. */
  detail: Detail;
  revision: number;
  guard: UnsavedGuard;
  /** The snippet has been saved, here or elsewhere. */
  onChange(detail: Detail): void;
}

const fieldsOf = ({ snippet, category }: Detail): Fields => ({ ...snippet, category });

/** The key that a snippet gets when the user names none. */
export function suggestedKey({ label, abbreviation, expand, url }: Snippet): string {
  return keyFrom(label || abbreviation || expand || url || "");
}

function contestedValues(stored: Detail, saved: Fields, fields: Fields): JsonObject {
  const values: JsonObject = fieldsOf(stored);
  const names = contestedFields(fieldsOf(stored), saved, fields);
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

/** A fault that the snippet had before must not keep other edits from being saved. */
async function refuseNewFaults(saved: Fields, fields: Fields): Promise<void> {
  const [known, found]: JsonObject[] = await Promise.all([saved, fields].map(findFaults));
  const edited = editedFields(saved, fields);
  const names = [...changedFields(known ?? {}, found ?? {}), ...edited];
  const faults = new Set(names.flatMap((name) => found?.[name] ?? []));
  if (faults.size > 0) throw new Error(`Not saved. ${[...faults].join(" ")}`);
}

/** The edits to one snippet. The fields that have none follow changes made elsewhere. */
export function useDraft({ detail, revision, guard, onChange }: DraftProps): Draft {
  const [fields, setFields] = useState(fieldsOf(detail));
  const task = useTask();
  const saving = useRef<Promise<boolean> | undefined>(undefined);
  const { id } = detail;
  const saved =
    id === undefined ? { key: "", expand: "", category: detail.category } : fieldsOf(detail);
  const isDirty = editedFields(saved, fields).length > 0;

  const { value: answer } = useAnswer(
    async () => ({ about: detail, stored: id === undefined ? undefined : await ask("detail", id) }),
    [revision, detail, isDirty],
  );
  // An answer from before the last save tells nothing about what has changed since.
  const stored = answer?.about === detail ? answer.stored : undefined;
  const isGone = stored === null || detail.isDeleted === true;

  useLayoutEffect(() => {
    if (!stored || saving.current) return;
    const { category, ...snippet } = withEdits(fieldsOf(stored), fields, saved);
    const next = { ...stored, snippet, category };
    if (isSame(next, detail)) return;
    setFields(withEdits(fieldsOf(stored), saved, fields));
    onChange(next);
  }, [stored]);

  const { key, abbreviation, regex, url, plain, key_delay } = fields;
  const { value: faults = {} } = useAnswer(
    // An address that is yet to be typed is a fault only once it is to be saved.
    () => findFaults({ ...fields, url: url || undefined }),
    [key, abbreviation, regex, url, plain, key_delay],
    CHECK_DELAY_MS,
  );

  async function write(): Promise<void> {
    await refuseNewFaults(saved, fields);
    const draft = {
      ...fields,
      key: fields.key.trim() || (await ask("freeKey", suggestedKey(fields))),
    };
    // One that has left a group of `app_snippets` stays with the group's apps.
    if (isGone) draft.apps = detail.apps;
    const savedId = await ask("save", { id, original: saved, draft });
    const result = savedId === undefined ? null : await ask("detail", savedId);
    if (!result) return;
    // What was typed during the save stays, as the next unsaved edit.
    setFields((now) => withEdits(fieldsOf(result), fields, now));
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
  const contested = stored ? contestedValues(stored, saved, fields) : {};
  return { fields, isDirty, isGone, contested, faults, task, change, save };
}
