import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useTask } from "../../page/connection.ts";
import { Banner, Button, formatTime } from "../../page/widgets.tsx";
import type { BackupFrequency } from "../../storage/preferences.ts";
import type { Status } from "../settings-requests.ts";
import { ask } from "./ask.ts";
import { RestoreDialog } from "./restore-dialog.tsx";

const FREQUENCIES: readonly [BackupFrequency, string][] = [
  ["hourly", "Every hour"],
  ["daily", "Every day"],
  ["weekly", "Every week"],
  ["off", "Off"],
];

export function BackupSection(props: { status: Status; onBackup(): void }): VNode {
  const { status, onBackup } = props;
  const task = useTask();
  const [message, setMessage] = useState<string>();

  async function run(work: () => Promise<string | void>): Promise<void> {
    setMessage(undefined);
    await task.run(async () => setMessage((await work()) ?? undefined));
    onBackup();
  }

  function setFrequency(index: number): void {
    const [frequency = "daily"] = FREQUENCIES[index] ?? [];
    void run(() => ask("setFrequency", frequency));
  }

  return (
    <section class="stack" aria-labelledby="backup-title">
      <div class="row">
        <h2 id="backup-title" class="grow">
          Backups
        </h2>
        <Button label="Restore from a file…" onClick={() => run(() => ask("reviewRestore"))} />
        <Button label="Back up now" onClick={() => run(() => ask("backUp"))} />
      </div>
      <p class="muted">
        A backup holds snippets, categories, settings and deleted items, and no secrets. Restoring
        first shows what will change.
      </p>
      <Banner tone="error" text={task.error ?? status.backup_error} />
      <Banner tone="info" text={message} />
      <div class="card settings">
        <div class="row setting">
          <div class="grow">
            <h3 id="frequency-title">Automatic backups</h3>
            <p class="muted">Made when something has changed. The last 30 are kept.</p>
          </div>
          <select
            aria-labelledby="frequency-title"
            value={status.backup_frequency ?? "daily"}
            onChange={(event) => setFrequency(event.currentTarget.selectedIndex)}
          >
            {FREQUENCIES.map(([value, label]) => (
              <option value={value}>{label}</option>
            ))}
          </select>
        </div>
        <div class="row setting">
          <div class="grow">
            <h3>Folder</h3>
            <p class="muted">{status.backupFolder}</p>
          </div>
          <Button
            label="Change backup folder…"
            onClick={() => run(() => ask("chooseBackupFolder"))}
          />
        </div>
      </div>
      {status.backups.length > 0 && (
        <ul class="card settings" aria-label="Latest backups">
          {status.backups.map(({ path, created, occasion }) => (
            <li class="row setting compact" key={path}>
              <span>{formatTime(created)}</span>
              <span class="grow muted">{occasion?.replace("-", " a ") ?? "on demand"}</span>
              <Button
                label="Restore…"
                class="ghost"
                aria-label={`Restore the backup of ${formatTime(created)}`}
                onClick={() => run(() => ask("reviewRestore", path))}
              />
            </li>
          ))}
        </ul>
      )}
      {status.review && (
        <RestoreDialog key={status.review.id} review={status.review} onRestored={setMessage} />
      )}
    </section>
  );
}
