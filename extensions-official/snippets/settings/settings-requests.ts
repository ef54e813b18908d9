import { backUpAutomatically } from "../backup/automatic-backup.ts";
import { backUp, backupFolder, listBackups, type ListedBackup } from "../backup/back-up.ts";
import { restore } from "../backup/restore.ts";
import type { Context } from "../context.ts";
import { serveRequests } from "../page/requests.ts";
import type { BackupFrequency, Preferences } from "../storage/preferences.ts";
import { stopSyncing, syncNow } from "../sync/sync.ts";

const LISTED_BACKUPS = 8;

export type Status = Preferences & {
  backupFolder: string;
  backups: ListedBackup[];
  libraryFile: string;
};

/** Those that give a string give what to tell the user. */
export type SettingsRequests = {
  status(): Promise<Status>;
  chooseSyncFolder(): Promise<void>;
  sync(): Promise<void>;
  stopSyncing(): Promise<void>;
  chooseBackupFolder(): Promise<void>;
  setFrequency(frequency: BackupFrequency): Promise<void>;
  backUp(): Promise<string | undefined>;
  /** With no path, the user chooses a file. */
  restore(path?: string): Promise<string | undefined>;
};

function settingsRequests(context: Context): SettingsRequests {
  const { tabext, preferences, library } = context;
  const chooseFolder = (title: string): Promise<string | undefined> =>
    tabext.files.choose({ title, type: "folder", access: "write" });

  return {
    async status() {
      const folder = await backupFolder(context);
      // A folder that cannot be read shows as the failure of the next backup.
      const backups = await listBackups(tabext, folder).catch(() => []);
      return {
        ...(await preferences.read()),
        backupFolder: folder,
        backups: backups.slice(0, LISTED_BACKUPS),
        libraryFile: await tabext.files.resolve(library.path),
      };
    },
    async chooseSyncFolder() {
      const folder = await chooseFolder("Choose a folder that your devices share");
      if (folder !== undefined) await syncNow(context, folder);
    },
    async sync() {
      await syncNow(context);
    },
    stopSyncing: () => stopSyncing(context),
    async chooseBackupFolder() {
      const backup_folder = await chooseFolder("Choose a folder for backups");
      if (backup_folder === undefined) return;
      await context.remember({ backup_folder, backup_fingerprint: undefined });
      if ((await preferences.read()).backup_frequency !== "off") await backUpAutomatically(context);
    },
    setFrequency: (backup_frequency) => context.remember({ backup_frequency }),
    backUp: async () => (await backUp(context, undefined)).message,
    restore: async (path) => (await restore(context, path)).message,
  };
}

export function serveSettings(context: Context): void {
  const view = serveRequests(context.tabext.views, "backup-and-sync", settingsRequests(context));
  context.preferences.onChange(() => view.post("changed"));
}
