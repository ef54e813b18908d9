import * as v from "valibot";

const MAX_KEY_LENGTH = 1000;
const MAX_PATH_LENGTH = 4096;
const MAX_TIMEOUT_MS = 60 * 60 * 1000;

export const Key = v.pipe(v.string(), v.maxLength(MAX_KEY_LENGTH));

export const Path = v.pipe(
  v.string(),
  v.maxLength(MAX_PATH_LENGTH),
  v.excludes("\0", "A path cannot hold a NUL character"),
);

export const Timeout = v.optional(v.pipe(v.number(), v.minValue(1), v.maxValue(MAX_TIMEOUT_MS)));

export const Bytes: v.GenericSchema<Uint8Array> = v.instance(Uint8Array);

export const TextRecord = v.optional(v.record(v.string(), v.string()));
