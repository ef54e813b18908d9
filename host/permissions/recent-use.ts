import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { readTextIfThere } from "../os/file-errors.ts";

const Use = v.object({
  permission: v.string(),
  allowed: v.boolean(),
  /** Milliseconds since 1970, right to the minute. */
  at: v.number(),
});
const Line = v.pipe(v.string(), v.parseJson(), v.object({ version: v.literal(1), use: Use }));

/** The last use of one permission, or its last denial. It never says what was read or sent. */
export type PermissionUse = v.InferOutput<typeof Use>;

const LOG_NAME = "permission-use.jsonl";
const MAX_LOG_BYTES = 64 * 1024;
const MAX_PERMISSION_LENGTH = 300;
/** Keeps a flood of made-up denials from pushing real uses out of the log. */
const MAX_DENIALS_PER_MINUTE = 20;

const thisMinute = { number: 0, noted: new Map<string, Set<string>>() };

function isNews(dataFolder: string, permission: string, allowed: boolean): boolean {
  const minute = Math.floor(Date.now() / 60_000);
  if (minute !== thisMinute.number) Object.assign(thisMinute, { number: minute, noted: new Map() });
  const key = `${allowed} ${dataFolder}`;
  const noted = thisMinute.noted.get(key) ?? new Set();
  if (noted.has(permission) || (!allowed && noted.size >= MAX_DENIALS_PER_MINUTE)) return false;
  thisMinute.noted.set(key, noted.add(permission));
  return true;
}

/** Appends one short line a minute at most, at once, so nothing is pending when the host ends. */
export function recordUse(dataFolder: string, permission: string, allowed: boolean): void {
  if (!isNews(dataFolder, permission, allowed)) return;
  const use = { permission: permission.slice(0, MAX_PERMISSION_LENGTH), allowed, at: Date.now() };
  const path = join(dataFolder, LOG_NAME);
  try {
    mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
    appendFileSync(path, `${JSON.stringify({ version: 1, use })}\n`, { mode: 0o600 });
    if (statSync(path).size > MAX_LOG_BYTES) renameSync(path, `${path}.old`);
  } catch {
    // A full or read-only disk must not stop an expansion.
  }
}

/** Newest first. */
export async function readRecentUse(dataFolder: string): Promise<PermissionUse[]> {
  const latest = new Map<string, PermissionUse>();
  for (const name of [`${LOG_NAME}.old`, LOG_NAME]) {
    const text = (await readTextIfThere(join(dataFolder, name))) ?? "";
    for (const line of text.split("\n")) {
      const parsed = v.safeParse(Line, line);
      if (!parsed.success) continue;
      const { use } = parsed.output;
      latest.set(`${use.allowed} ${use.permission}`, use);
    }
  }
  return [...latest.values()].sort((a, b) => b.at - a.at);
}
