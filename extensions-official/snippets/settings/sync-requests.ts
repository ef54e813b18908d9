import type { Context } from "../context.ts";
import { dismissNotes, putBack } from "../sync/put-back.ts";
import { stopSyncing, syncNow } from "../sync/sync.ts";

const LISTED_NOTES = 50;

export type NoteRow = { id: string; message: string; canPutBack: boolean };
export type NoteList = { rows: NoteRow[]; total: number; canPutBack: boolean };

export type SyncRequests = {
  chooseSyncFolder(): Promise<void>;
  sync(): Promise<void>;
  stopSyncing(): Promise<void>;
  notes(): Promise<NoteList>;
  /** With no id, all that were there when they were last listed. */
  putBack(id?: string): Promise<void>;
  dismissNotes(id?: string): Promise<void>;
};

export function syncRequests(context: Context): SyncRequests {
  let listed: string[] = [];

  return {
    async chooseSyncFolder() {
      const title = "Choose a folder that your devices share";
      const folder = await context.tabext.files.choose({ title, type: "folder", access: "write" });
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
  };
}
