import { type Disposable, messageOf } from "@tabext/sdk";
import { backUpAutomatically, timeUntilDue } from "./backup/automatic-backup.ts";
import type { Context } from "./context.ts";
import { eraseExpired } from "./library/recently-deleted.ts";
import { followFolder } from "./sync/follow-folder.ts";
import { syncNow } from "./sync/sync.ts";

/** Lets a burst of edits, or of arriving files, end first. */
const SYNC_DELAY_MS = 1000;
const BACKUP_DELAY_MS = 10_000;
/** After a failure, such as a drive that is not mounted. */
const RETRY_MS = 60_000;
const DAY_MS = 86_400_000;

/** Gives the function that schedules `work`, in place of any run that is still waiting. */
function scheduler(
  { tabext }: Context,
  name: string,
  work: () => Promise<void>,
): (delay: number) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function run(): Promise<void> {
    try {
      await work();
      await tabext.ui.setProblems(name, []);
    } catch (error) {
      schedule(RETRY_MS);
      const message = `${name} failed: ${messageOf(error)}`;
      await tabext.ui.setProblems(name, [{ severity: "error", message }]);
    }
  }

  function schedule(delay: number): void {
    clearTimeout(timer);
    timer = setTimeout(run, delay);
  }
  return schedule;
}

function keepSynced(context: Context): void {
  const { tabext, library, preferences } = context;
  let folder: string | undefined;
  let watcher: Disposable | undefined;

  const schedule = scheduler(context, "Sync", async () => {
    watcher?.dispose();
    const { sync_folder, device = "" } = await preferences.read();
    if (sync_folder === undefined) return;
    watcher = await followFolder(tabext.files, sync_folder, device, () => schedule(SYNC_DELAY_MS));
    await syncNow(context);
  });

  async function followChoice(): Promise<void> {
    const previous = folder;
    folder = (await preferences.read()).sync_folder;
    if (folder !== previous) schedule(SYNC_DELAY_MS);
  }

  function onEdit(): void {
    if (folder !== undefined) schedule(SYNC_DELAY_MS);
  }

  library.onChange(onEdit);
  tabext.config.onChange(onEdit);
  preferences.onChange(followChoice);
  void followChoice().catch(() => schedule(0));
}

function keepBackedUp(context: Context): void {
  const { tabext, library, preferences } = context;
  const schedule = scheduler(context, "The automatic backup", async () => {
    const wait = timeUntilDue(await preferences.read(), Date.now());
    if (wait === 0) await backUpAutomatically(context);
    // A timer stands still while the machine sleeps, so a long wait is taken in parts.
    else if (wait !== undefined) schedule(Math.min(wait, DAY_MS / 24));
  });
  const onEdit = (): void => schedule(BACKUP_DELAY_MS);
  library.onChange(onEdit);
  tabext.config.onChange(onEdit);
  let frequency: string | undefined;
  preferences.onChange(async () => {
    const previous = frequency;
    frequency = (await preferences.read()).backup_frequency;
    if (frequency !== previous) onEdit();
  });
  onEdit();
}

function keepErasingExpired(context: Context): void {
  const schedule = scheduler(context, "Emptying Recently Deleted", async () => {
    await context.library.update((library) => eraseExpired(library, new Date()));
    schedule(DAY_MS);
  });
  schedule(BACKUP_DELAY_MS);
}

/** What only a running host does: follow other processes, sync, back up and tidy. */
export async function startBackgroundWork(context: Context): Promise<void> {
  await Promise.all(
    [context.library, context.preferences, context.syncNotes].map((file) => file.watch()),
  );
  keepSynced(context);
  keepBackedUp(context);
  keepErasingExpired(context);
}
