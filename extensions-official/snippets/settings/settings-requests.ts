import { backUpAutomatically } from "../backup/automatic-backup.ts";
import { backUp, backupFolder, listBackups, type ListedBackup } from "../backup/back-up.ts";
import {
  type ChangePage,
  type ChangeQuery,
  type Review,
  type ReviewSummary,
  SETTINGS_VIEW,
} from "../backup/review.ts";
import type { Context } from "../context.ts";
import { serveRequests } from "../page/requests.ts";
import type { BackupFrequency, Preferences } from "../storage/preferences.ts";
import { dismissNotes, putBack } from "../sync/put-back.ts";
import { stopSyncing, syncNow } from "../sync/sync.ts";

const LISTED_BACKUPS = 8;
const LISTED_NOTES = 50;

export type NoteRow = { id: string; message: string; canPutBack: boolean };
export type NoteList = { rows: NoteRow[]; total: number; canPutBack: boolean };

export type Status = Preferences & {
  backupFolder: string;
  backups: ListedBackup[];
  libraryFile: string;
  /** The restore that waits for an answer. */
  review: ReviewSummary | undefined;
};

/** Those that give a string give what to tell the user. */
export type SettingsRequests = {
  chooseSyncFolder(): Promise<void>;
  sync(): Promise<void>;
  stopSyncing(): Promise<void>;
  notes(): Promise<NoteList>;
  /** With no id, all that were there when they were last listed. */
  putBack(id?: string): Promise<void>;
  dismissNotes(id?: string): Promise<void>;
  status(): Promise<Status>;
  chooseBackupFolder(): Promise<void>;
  setFrequency(frequency: BackupFrequency): Promise<void>;
  backUp(): Promise<string | undefined>;
  /** With no path, the user chooses a file. */
  reviewRestore(path?: string): Promise<string | undefined>;
  restoreChanges(query: ChangeQuery): Promise<ChangePage>;
  confirmRestore(id: number): Promise<string | undefined>;
  cancelRestore(): Promise<void>;
};

function settingsRequests(context: Context, review: Review): SettingsRequests {
  const { tabext, preferences, library } = context;
  let listed: string[] = [];

  return {
    async chooseSyncFolder() {
      const title = "Choose a folder that your devices share";
      const folder = await tabext.files.choose({ title, type: "folder", access: "write" });
      if (folder !== undefined) await syncNow(context, folder);
    },
    async sync() {
      await syncNow(context);
    },
    stopSyncing: () => stopSyncing(context),
    async notes() {
      const { notes } = await context.syncNotes.read();
      listed = notes.map(({ id }) => id);
      const rows = notes
        .slice(0, LISTED_NOTES)
        .map(({ id, message, replaced }) => ({ id, message, canPutBack: replaced !== undefined }));
      return { rows, total: notes.length, canPutBack: notes.some(({ replaced }) => replaced) };
    },
    putBack: (id) => putBack(context, id ? [id] : listed),
    dismissNotes: (id) => dismissNotes(context, id ? [id] : listed),
    async status() {
      const folder = await backupFolder(context);
      // A folder that cannot be read shows as the failure of the next backup.
      const backups = await listBackups(tabext, folder).catch(() => []);
      return {
        ...(await preferences.read()),
        backupFolder: folder,
        backups: backups.slice(0, LISTED_BACKUPS),
        libraryFile: await tabext.files.resolve(library.path),
        review: await review.summarize(),
      };
    },
    async chooseBackupFolder() {
      const title = "Choose a folder for backups";
      const backup_folder = await tabext.files.choose({ title, type: "folder", access: "write" });
      if (backup_folder === undefined) return;
      await context.remember({ backup_folder, backup_fingerprint: undefined });
      if ((await preferences.read()).backup_frequency !== "off") await backUpAutomatically(context);
    },
    setFrequency: (backup_frequency) => context.remember({ backup_frequency }),
    backUp: async () => (await backUp(context, undefined)).message,
    reviewRestore: (path) => review.begin(path),
    restoreChanges: async (query) => review.list(query),
    confirmRestore: (id) => review.confirm(id),
    cancelRestore: async () => review.show(undefined),
  };
}

export function serveSettings(context: Context, review: Review): void {
  const requests = settingsRequests(context, review);
  const view = serveRequests(context.tabext.views, SETTINGS_VIEW, requests);
  for (const file of [context.preferences, context.syncNotes])
    file.onChange(() => view.post("changed"));
  review.onChange = () => view.post("changed");
}
