import type { VNode } from "preact";
import { useAnswer, useRevision, useTask } from "../../page/connection.ts";
import { Banner, Button, formatTime, Icon } from "../../page/widgets.tsx";
import { counted } from "../../wording.ts";
import type { Status } from "../settings-requests.ts";
import { ask } from "./ask.ts";

function describeState(status: Status, isBusy: boolean): { label: string; tone: string } {
  if (status.sync_folder === undefined) return { label: "Off", tone: "" };
  if (isBusy) return { label: "Syncing…", tone: "" };
  if (status.sync_error) return { label: "Failed", tone: "error" };
  if (status.sync_warning) return { label: "Waiting", tone: "warning" };
  return { label: "Up to date", tone: "success" };
}

function SyncNotes(): VNode | null {
  const task = useTask();
  const { value: list, error } = useAnswer(() => ask("notes"), [useRevision()]);
  if (!list?.total) return <Banner tone="error" text={error} />;
  const unlisted = list.total - list.rows.length;

  function buttonsFor({ id, canPutBack }: { id?: string; canPutBack: boolean }): VNode {
    return (
      <>
        {canPutBack && (
          <Button
            label={id ? "Put back" : "Put all back"}
            onClick={() => task.run(() => ask("putBack", id))}
          />
        )}
        <Button
          label={id ? "Dismiss" : "Dismiss all"}
          onClick={() => task.run(() => ask("dismissNotes", id))}
        />
      </>
    );
  }

  return (
    <section class="card settings" aria-labelledby="sync-notes-title">
      <div class="row setting">
        <div class="grow">
          <h3 id="sync-notes-title">What sync changed here</h3>
          {list.canPutBack && <p class="muted">A value that you put back reaches every device.</p>}
          <Banner tone="error" text={task.error} />
        </div>
        {list.total > 1 && buttonsFor({ canPutBack: list.canPutBack })}
      </div>
      {list.rows.map((row) => (
        <div key={row.id} class="row setting" role="group" aria-label={row.message}>
          <p class="grow">{row.message}</p>
          {buttonsFor(row)}
        </div>
      ))}
      {unlisted > 0 && <p class="row setting muted">And {counted(unlisted, "older note")}.</p>}
    </section>
  );
}

export function SyncSection({ status }: { status: Status }): VNode {
  const task = useTask();
  const { sync_folder: folder, synced_at: syncedAt, sync_devices: devices = 1 } = status;
  const { label, tone } = describeState(status, task.isBusy);
  const choose = (): Promise<boolean> => task.run(() => ask("chooseSyncFolder"));
  const others = devices > 1 ? counted(devices - 1, "other device") : "no other device yet";

  return (
    <section class="stack" aria-labelledby="sync-title">
      <div class="row">
        <h2 id="sync-title">Sync</h2>
        <span class={`badge ${tone}`} role="status">
          {label}
        </span>
      </div>
      <p class="muted">
        Keeps snippets, categories and settings the same on your devices, through a folder that
        iCloud Drive, Dropbox or Syncthing carries. Secrets, trust and permissions stay here.
      </p>
      <Banner tone="error" text={task.error ?? status.sync_error} />
      <Banner tone="warning" text={status.sync_warning} />
      <div class="card settings">
        <div class="row setting">
          <div class="grow">
            <h3>Folder</h3>
            <p class="muted">{folder ?? "Choose the same folder on each device."}</p>
          </div>
          <Button
            label={folder ? "Change sync folder…" : "Choose sync folder…"}
            class={folder ? "" : "primary"}
            onClick={choose}
          />
          {folder && <Button label="Turn off" onClick={() => task.run(() => ask("stopSyncing"))} />}
        </div>
        {folder && (
          <div class="row setting">
            <div class="grow">
              <h3>Last sync</h3>
              <p class="muted">{syncedAt ? `${formatTime(syncedAt)}, with ${others}` : "Never"}</p>
            </div>
            <button type="button" onClick={() => task.run(() => ask("sync"))}>
              <Icon name="refresh-cw" /> Refresh
            </button>
          </div>
        )}
      </div>
      <SyncNotes />
    </section>
  );
}
