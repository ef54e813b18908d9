import { render, type VNode } from "preact";
import { useState } from "preact/hooks";
import { useAnswer, useRevision } from "../../page/connection.ts";
import { Banner } from "../../page/widgets.tsx";
import { ask } from "./ask.ts";
import { BackupSection } from "./backup-section.tsx";
import { SyncSection } from "./sync-section.tsx";

function Settings(): VNode {
  const revision = useRevision();
  const [backupsMade, setBackupsMade] = useState(0);
  const { value: status, error } = useAnswer(() => ask("status"), [revision, backupsMade]);
  return (
    <main class="stack">
      <h1 class="visually-hidden">Backup and sync</h1>
      <Banner tone="error" text={error} />
      {status && (
        <>
          <SyncSection status={status} />
          <BackupSection status={status} onBackup={() => setBackupsMade((count) => count + 1)} />
          <p class="muted">
            The library is the file <code>{status.libraryFile}</code>
          </p>
        </>
      )}
    </main>
  );
}

render(<Settings />, document.body);
