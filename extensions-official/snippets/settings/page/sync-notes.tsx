import type { VNode } from "preact";
import { useAnswer, useRevision, useTask } from "../../page/connection.ts";
import { Banner, Button } from "../../page/widgets.tsx";
import { counted } from "../../wording.ts";
import { ask } from "./ask.ts";

export function SyncNotes(): VNode | null {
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
