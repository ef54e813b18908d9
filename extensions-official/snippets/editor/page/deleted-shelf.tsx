import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { KEPT_DAYS } from "../../library/recently-deleted.ts";
import { useAnswer, useTask } from "../../page/connection.ts";
import { Banner, Button, Empty, Icon, IconButton, Modal } from "../../page/widgets.tsx";
import { counted } from "../../wording.ts";
import type { Erasure, Restored } from "../deleted-requests.ts";
import type { Filter, Overview } from "../editor-requests.ts";
import type { Row } from "../listing.ts";
import { ask } from "./ask.ts";
import { RowList } from "./row-list.tsx";
import { Dot } from "./sidebar.tsx";
import { ReadOnlySnippet } from "./snippet-view.tsx";

const WARNING_DAYS = 7;

function DaysLeft({ days = KEPT_DAYS }: { days: number | undefined }): VNode {
  if (days <= 1) return <span class="badge error">Last day</span>;
  return <span class={days <= WARNING_DAYS ? "badge warning" : "badge"}>{days} days left</span>;
}

function DeletedRow(props: { row: Row; isChecked: boolean; onToggle(): void }): VNode {
  const { row, isChecked, onToggle } = props;
  return (
    <>
      <span class="tick" onClick={onToggle}>
        <Icon name={isChecked ? "square-check" : "square"} />
      </span>
      <div class="grow">
        <div class="row">
          {row.color && <Dot color={row.color} />}
          <span class="grow truncate title">{row.title}</span>
          <DaysLeft days={row.daysLeft} />
        </div>
        <div class="muted truncate">{row.excerpt}</div>
      </div>
    </>
  );
}

function DeletedPreview({ row, trigger }: { row: Row | undefined; trigger: string }): VNode {
  const { value: detail } = useAnswer(async () => row && ask("detail", row.id), [row?.id]);
  if (row?.isCategory) {
    return (
      <Empty icon="folder" title={row.title}>
        <p>{row.excerpt}. Restoring it brings them back too.</p>
      </Empty>
    );
  }
  if (row && detail) return <ReadOnlySnippet snippet={detail.snippet} trigger={trigger} />;
  return (
    <Empty icon="trash-2" title={`Kept for ${KEPT_DAYS} days`}>
      <p>Deleted snippets do not expand. Restoring one restores its category too.</p>
    </Empty>
  );
}

function Clashes({ restored: { clashCount, clashes } }: { restored: Restored }): VNode {
  const heading = `Restored, with ${counted(clashCount, "clashing abbreviation")}:`;
  return (
    <Banner tone="warning" text={clashCount > 0 ? [heading, ...clashes].join("\n") : undefined} />
  );
}

function EraseDialog(props: { erasure: Erasure; onErase(): void; onCancel(): void }): VNode {
  const { erasure, onErase, onCancel } = props;
  const { ids, rows } = erasure;
  return (
    <Modal
      title={`Erase ${counted(ids.length, "item")} for good?`}
      onCancel={onCancel}
      onSubmit={onErase}
    >
      <ul class="card remarks" tabIndex={0} aria-label="To be erased">
        {rows.map(({ title, excerpt }) => (
          <li>
            <strong>{title}</strong> <span class="muted">{excerpt}</span>
          </li>
        ))}
        {ids.length > rows.length && <li>And {counted(ids.length - rows.length, "more item")}</li>}
      </ul>
      <p class="muted">This cannot be undone.</p>
      <div class="row">
        <span class="grow" />
        <Button label="Cancel" data-first onClick={onCancel} />
        <button class="danger">Erase</button>
      </div>
    </Modal>
  );
}

export function DeletedShelf(props: { overview: Overview; revision: number }): VNode {
  const { overview, revision } = props;
  const [query, setQuery] = useState("");
  const [selected, setSelected] = useState<Row>();
  const [checked, setChecked] = useState<ReadonlySet<string>>(new Set());
  const [erasure, setErasure] = useState<Erasure>();
  const [restored, setRestored] = useState<Restored>();
  const task = useTask();
  const filter: Filter = { shelf: { kind: "deleted" }, query };
  const targets = checked.size > 0 || !selected ? [...checked] : [selected.id];

  function toggle(id: string): void {
    const next = new Set(checked);
    if (!next.delete(id)) next.add(id);
    setChecked(next);
  }

  async function toggleAll(): Promise<void> {
    setChecked(new Set(checked.size > 0 ? [] : await ask("ids", filter)));
  }

  /** What the user has chosen meanwhile stays chosen. */
  function unchoose(ids: readonly string[]): void {
    const gone = new Set(ids);
    setChecked((now) => new Set([...now].filter((id) => !gone.has(id))));
    setSelected((now) => (now && gone.has(now.id) ? undefined : now));
  }

  function finish(ids: readonly string[]): void {
    unchoose(ids);
    document.querySelector<HTMLElement>(".search input")?.focus();
  }

  async function restore(): Promise<void> {
    setRestored(await ask("restore", { query, ids: targets }));
    finish(targets);
  }

  async function askToErase(): Promise<void> {
    const found = await ask("erasure", { query, ids: targets });
    if (found.ids.length > 0) setErasure(found);
  }

  async function erase(ids: string[]): Promise<void> {
    setErasure(undefined);
    await ask("erase", ids);
    finish(ids);
  }

  // What is not in the list is not chosen, whether a search hides it or it has gone.
  const { value: unlisted } = useAnswer(async () => {
    const ids = selected ? [...checked, selected.id] : [...checked];
    return ids.length > 0 ? ask("unlisted", { query, ids }) : [];
  }, [query, revision, selected]);
  useLayoutEffect(() => {
    if (unlisted?.length) unchoose(unlisted);
  }, [unlisted]);

  function onKey(event: KeyboardEvent): void {
    if (event.key === " " && selected) toggle(selected.id);
    else if (event.key === "Delete" && targets.length > 0) void task.run(askToErase);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <section class="stack list" aria-label="Deleted items">
        <div class="row list-heading">
          <h2 class="grow">Recently Deleted</h2>
          {overview.deleted > 0 && (
            <IconButton
              icon={checked.size > 0 ? "square-minus" : "square-check"}
              label={checked.size > 0 ? "Select none" : "Select all"}
              onClick={() => task.run(toggleAll)}
            />
          )}
        </div>
        <RowList
          label="Recently Deleted"
          filter={filter}
          revision={revision}
          selectedId={selected?.id}
          checked={checked}
          emptyTitle="Nothing deleted"
          renderRow={(row) => (
            <DeletedRow row={row} isChecked={checked.has(row.id)} onToggle={() => toggle(row.id)} />
          )}
          onQuery={setQuery}
          onSelect={setSelected}
          onKey={onKey}
        />
      </section>
      <section class="detail" aria-label="Deleted item">
        <DeletedPreview row={selected} trigger={overview.trigger} />
        {restored && <Clashes restored={restored} />}
        <Banner tone="error" text={task.error} />
        {targets.length > 0 && (
          <div class="row footer">
            <span class="grow muted" role="status">
              {counted(targets.length, "item")} selected
            </span>
            <Button label="Erase…" class="danger" onClick={() => task.run(askToErase)} />
            <Button label="Restore" class="primary" onClick={() => task.run(restore)} />
          </div>
        )}
      </section>
      {erasure && (
        <EraseDialog
          erasure={erasure}
          onErase={() => task.run(() => erase(erasure.ids))}
          onCancel={() => setErasure(undefined)}
        />
      )}
    </>
  );
}
