import type { JsonObject } from "@tabext/sdk";
import type { FileFormat } from "./safe-file.ts";

export const BACKUP_INTERVALS = { hourly: 3_600_000, daily: 86_400_000, weekly: 604_800_000 };

export type BackupFrequency = keyof typeof BACKUP_INTERVALS | "off";

/** What belongs to this device alone. It is neither synced nor backed up. */
export type Preferences = {
  /** Names this device's file in the sync folder. */
  device?: string | undefined;
  sync_folder?: string | undefined;
  synced_at?: string | undefined;
  /** Stands for all that the last merge saw. While it holds, there is nothing to merge. */
  sync_fingerprint?: string | undefined;
  sync_devices?: number | undefined;
  sync_warning?: string | undefined;
  sync_error?: string | undefined;
  backup_folder?: string | undefined;
  backup_frequency?: BackupFrequency | undefined;
  backup_error?: string | undefined;
  /** Of the last automatic backup. */
  backed_up_at?: string | undefined;
  backup_fingerprint?: string | undefined;
  /** About a recovery. The editor shows it until it is dismissed. */
  notice?: string | undefined;
  import_dismissed?: boolean | undefined;
};

function readPreferences(document: JsonObject): Preferences {
  const text = (name: keyof Preferences): string | undefined => {
    const value = document[name];
    return typeof value === "string" ? value : undefined;
  };
  const frequencies = ["off", "hourly", "daily", "weekly"] as const;
  return {
    device: text("device"),
    sync_folder: text("sync_folder"),
    synced_at: text("synced_at"),
    sync_fingerprint: text("sync_fingerprint"),
    sync_devices: Number(document["sync_devices"]) || undefined,
    sync_warning: text("sync_warning"),
    sync_error: text("sync_error"),
    backup_folder: text("backup_folder"),
    backup_frequency: frequencies.find((each) => each === document["backup_frequency"]),
    backup_error: text("backup_error"),
    backed_up_at: text("backed_up_at"),
    backup_fingerprint: text("backup_fingerprint"),
    notice: text("notice"),
    import_dismissed: document["import_dismissed"] === true || undefined,
  };
}

export const PREFERENCES_FORMAT: FileFormat<Preferences> = {
  name: "preferences",
  version: 1,
  empty: {},
  read: readPreferences,
};
