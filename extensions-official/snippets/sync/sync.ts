import { type CommandCall, type CommandResult, messageOf, TabextError } from "@tabext/sdk";
import type { Context } from "../context.ts";
import { randomId } from "../storage/fingerprint.ts";
import { counted } from "../wording.ts";
import { mergeOnce, type MergeOutcome } from "./merge-once.ts";
import { describeConflicts } from "./notes.ts";
import { SYNC_LOCK } from "./state-file.ts";
import { deviceFileName } from "./sync-folder.ts";

const NOTES_SHOWN = 3;

async function checkFolder({ tabext }: Context, folder: string, mayCreate: boolean): Promise<void> {
  const info = await tabext.files.stat(folder);
  if (info && info.type !== "folder")
    throw new TabextError("invalid", `${folder} is not a folder.`);
  // Making it again would hide that a drive is not mounted.
  if (!info && !mayCreate) throw new TabextError("not-found", `The folder ${folder} is missing.`);
}

async function syncLocked(context: Context, chosen: string | undefined): Promise<MergeOutcome> {
  const { device = randomId(), sync_folder } = await context.preferences.read();
  const folder = chosen ?? sync_folder;
  if (folder === undefined) {
    throw new TabextError("invalid", "Sync is off. Name a folder: tabext sync FOLDER");
  }
  try {
    await checkFolder(context, folder, chosen !== undefined);
    await context.remember({ device });
    // A folder that has this device's file has only moved. Any other is joined.
    const isAnother = sync_folder !== undefined && folder !== sync_folder;
    if (isAnother && !(await context.tabext.files.stat(`${folder}/${deviceFileName(device)}`))) {
      await forgetSyncBase(context);
    }
    const outcome = await mergeOnce(context, folder, device);
    await context.remember({
      sync_folder: folder,
      synced_at: new Date().toISOString(),
      sync_devices: outcome.devices,
      sync_warning: outcome.warnings.join("\n") || undefined,
      sync_error: undefined,
    });
    return outcome;
  } catch (error) {
    if (folder === sync_folder) {
      await context.remember({ sync_error: messageOf(error) }).catch(() => undefined);
    }
    throw error;
  }
}

function summaryOf(notes: readonly string[]): string {
  const shown = notes.slice(0, NOTES_SHOWN);
  const rest = notes.length - shown.length;
  const more =
    rest > 0 ? [`There ${rest === 1 ? "is" : "are"} ${counted(rest, "more note")}.`] : [];
  const remedy =
    "Settings → Backup and sync lists what sync changed, and puts replaced values back.";
  return [...shown, ...more, remedy].join("\n");
}

/** Merges once, through the remembered folder or through a new one, which is then remembered. */
export async function syncNow(context: Context, folder?: string): Promise<MergeOutcome> {
  const { files, ui } = context.tabext;
  const outcome = await files.withLock(SYNC_LOCK, () => syncLocked(context, folder));
  if (outcome.conflicts > 0) await ui.notify(describeConflicts(outcome.conflicts), "warning");
  if (outcome.notes.length > 0) await ui.notify(summaryOf(outcome.notes), "warning");
  return outcome;
}

/** The next merge then joins as a new device does, and takes nothing that is missing for deleted. */
export async function forgetSyncBase({ library }: Context): Promise<void> {
  await library.update((current) =>
    current.sync_base === undefined ? current : { ...current, sync_base: undefined },
  );
}

export async function stopSyncing(context: Context): Promise<void> {
  await context.tabext.files.withLock(SYNC_LOCK, async () => {
    await context.remember({
      sync_folder: undefined,
      sync_fingerprint: undefined,
      sync_error: undefined,
      sync_warning: undefined,
    });
    await forgetSyncBase(context);
  });
}

export async function syncCommand(
  context: Context,
  { paths }: CommandCall,
): Promise<CommandResult> {
  const outcome = await syncNow(context, paths[0]);
  for (const warning of outcome.warnings) await context.tabext.ui.notify(warning, "warning");
  const others = counted(outcome.devices - 1, "other device");
  const message = `Synced with ${others}: ${counted(outcome.received, "change")} received.`;
  return { message, value: { ...outcome } };
}
