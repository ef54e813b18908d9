import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Marked } from "../../backup/change.ts";
import type { ChangeRow, ReviewSummary } from "../../backup/review.ts";
import { useAnswer, useTask } from "../../page/connection.ts";
import { Banner, Button, Modal } from "../../page/widgets.tsx";
import { counted, describeLateChanges } from "../../wording.ts";
import { ask } from "./ask.ts";

const PAGE_SIZE = 500;
const SEARCH_DELAY_MS = 80;
const TONES = { Add: "success", Change: "warning", Remove: "error" };

function Side({ text, as: Mark }: { text: Marked | undefined; as: "del" | "ins" }): VNode {
  if (!text) return <div class="muted">not set</div>;
  return (
    <div>
      {text.lead}
      <Mark>{text.differing}</Mark>
      {text.trail}
    </div>
  );
}

function ChangeItem({ row }: { row: ChangeRow }): VNode {
  const { verb, subject, place, fields, isLate } = row;
  return (
    <li>
      <div class="row">
        <span class={`badge ${TONES[verb]}`}>{verb}</span>
        <span class="grow subject">{subject}</span>
        {isLate && <span class="badge">New</span>}
        {place && <span class="muted">{place}</span>}
      </div>
      {fields.map(({ name, before, after }) => (
        <div class="difference">
          <code class="muted">{name}</code>
          {verb !== "Add" && <Side text={before} as="del" />}
          {verb === "Change" && <span class="muted">→</span>}
          {verb !== "Remove" && <Side text={after} as="ins" />}
        </div>
      ))}
    </li>
  );
}

function ChangeList(): VNode {
  const [query, setQuery] = useState("");
  const [start, setStart] = useState(0);
  const { value: page, error } = useAnswer(
    async () => {
      const found = await ask("restoreChanges", { query, start, end: start + PAGE_SIZE });
      return { ...found, id: `${start} ${query}` };
    },
    [query, start],
    query === "" ? 0 : SEARCH_DELAY_MS,
  );
  const total = page?.total ?? 0;
  const end = Math.min(start + PAGE_SIZE, total);
  const range = total > PAGE_SIZE ? `${start + 1} to ${end} of ` : "";

  return (
    <>
      <div class="row">
        <input
          type="search"
          class="grow"
          aria-label="Search the changes"
          placeholder="Search"
          data-first
          value={query}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setStart(0);
          }}
          // Enter would submit the form, and restore.
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
        <span class="muted" role="status">
          {page && range + counted(total, "change")}
        </span>
        {total > PAGE_SIZE && (
          <>
            <Button
              label="Previous"
              disabled={start === 0}
              onClick={() => setStart(start - PAGE_SIZE)}
            />
            <Button label="Next" disabled={end === total} onClick={() => setStart(end)} />
          </>
        )}
      </div>
      <Banner tone="error" text={error} />
      <ul key={page?.id} class="changes" tabIndex={0} aria-label="Changes">
        {page?.rows.map((row) => (
          <ChangeItem row={row} />
        ))}
      </ul>
    </>
  );
}

/** Lists all that a restore would change, from what it is now to what it is in the backup. */
export function RestoreDialog(props: {
  review: ReviewSummary;
  onRestored(message: string | undefined): void;
}): VNode {
  const { id, path, summary, lateCount, warnings } = props.review;
  const task = useTask();
  const cancel = (): void => void ask("cancelRestore");

  function confirm(): void {
    if (!task.isBusy) void task.run(async () => props.onRestored(await ask("confirmRestore", id)));
  }

  return (
    <Modal title="Restore this backup?" class="restore" onCancel={cancel} onSubmit={confirm}>
      <p>
        {summary} <span class="muted">From {path}</span>
      </p>
      <Banner tone="warning" text={lateCount > 0 ? describeLateChanges(lateCount) : undefined} />
      <Banner tone="warning" text={warnings.join("\n")} />
      <ChangeList />
      <Banner tone="error" text={task.error} />
      <div class="row">
        <span class="grow muted">The present state is backed up first.</span>
        <Button label="Cancel" disabled={task.isBusy} onClick={cancel} />
        <button class="primary">{task.isBusy ? "Restoring…" : "Restore"}</button>
      </div>
    </Modal>
  );
}
