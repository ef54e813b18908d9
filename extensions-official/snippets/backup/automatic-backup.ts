import { messageOf } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { fingerprint } from "../storage/fingerprint.ts";
import { BACKUP_INTERVALS, type Preferences } from "../storage/preferences.ts";
import {
  backupFolder,
  countSnippets,
  currentBackup,
  listBackups,
  writeTimestamped,
} from "./back-up.ts";
import { formatBackup } from "./backup-file.ts";

const KEPT_BACKUPS = 30;

/** Milliseconds until the next automatic backup may be made; `undefined` when they are off. */
export function timeUntilDue(preferences: Preferences, now: number): number | undefined {
  const { backup_frequency: frequency = "daily", backed_up_at } = preferences;
  if (frequency === "off") return undefined;
  const elapsed = now - Date.parse(backed_up_at ?? "");
  // With no last backup, or one that is dated in the future, it is due now.
  return elapsed >= 0 ? Math.max(0, BACKUP_INTERVALS[frequency] - elapsed) : 0;
}

async function backUpIfChanged(context: Context): Promise<void> {
  const { tabext, preferences } = context;
  const backup = await currentBackup(context);
  const content = fingerprint(await formatBackup(backup));
  const isEmpty = countSnippets(backup) === 0;
  if (isEmpty || content === (await preferences.read()).backup_fingerprint) return;

  const folder = await backupFolder(context);
  await writeTimestamped(tabext, folder, backup, "automatic");
  const backed_up_at = new Date().toISOString();
  await context.remember({ backed_up_at, backup_fingerprint: content, backup_error: undefined });

  const backups = await listBackups(tabext, folder);
  const automatic = backups.filter(({ occasion }) => occasion === "automatic");
  for (const { path } of automatic.slice(KEPT_BACKUPS)) await tabext.files.remove(path);
}

/** Makes a backup unless nothing has changed since the last, and drops the oldest. */
export async function backUpAutomatically(context: Context): Promise<void> {
  try {
    await backUpIfChanged(context);
  } catch (error) {
    await context.remember({ backup_error: messageOf(error) }).catch(() => undefined);
    throw error;
  }
}
