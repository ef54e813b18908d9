import { join } from "node:path";
import * as v from "valibot";
import { StoredFile } from "../storage/stored-file.ts";

const TotalSchema = v.object({ count: v.number(), keystrokesSaved: v.number() });

const UseSchema = v.object({
  source: v.string(),
  sourceTitle: v.string(),
  /** For a live source's answer, whose key may repeat what was typed, its `countedAs` or nothing. */
  key: v.string(),
  ...TotalSchema.entries,
  lastUsed: v.number(),
  /** The last expansion, when the user has chosen to keep it. */
  text: v.optional(v.string()),
});

export const NO_USES: Total = { count: 0, keystrokesSaved: 0 };

const StoredSchema = v.object({
  uses: v.array(UseSchema),
  /** The sum of the records that have been dropped. Version 1 kept none. */
  unlisted: v.optional(TotalSchema, NO_USES),
});

export type Total = v.InferOutput<typeof TotalSchema>;
export type Use = v.InferOutput<typeof UseSchema>;
export type UsageFile = StoredFile<v.InferOutput<typeof StoredSchema>>;

export function totalOf(parts: readonly Total[]): Total {
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    keystrokesSaved: parts.reduce((sum, { keystrokesSaved }) => sum + keystrokesSaved, 0),
  };
}

export function openUsageFile(home: string): UsageFile {
  return new StoredFile(join(home, "usage.json"), {
    version: 2,
    schema: StoredSchema,
    empty: () => ({ uses: [], unlisted: NO_USES }),
  });
}
