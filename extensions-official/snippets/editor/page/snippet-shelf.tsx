import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useTask } from "../../page/connection.ts";
import { Banner, Empty, Icon, IconButton } from "../../page/widgets.tsx";
import type { Snippet } from "../../snippet/snippet.ts";
import type { Detail, Overview } from "../editor-requests.ts";
import type { Row, Shelf } from "../listing.ts";
import { ask } from "./ask.ts";
import { CategoryDialog } from "./category-dialog.tsx";
import { RowList } from "./row-list.tsx";
import { Dot } from "./sidebar.tsx";
import { SnippetForm } from "./snippet-form.tsx";
import { BEFORE_DELETING, type UnsavedGuard } from "./unsaved-guard.tsx";

const BLANK: Snippet = { key: "", expand: "" };

function SnippetRow({ row, trigger }: { row: Row; trigger: string }): VNode {
  return (
    <div class="grow">
      <div class="row">
        {row.color && <Dot color={row.color} />}
        <span class="grow truncate title">{row.title}</span>
        <code class="truncate">{row.abbreviation ?? trigger + row.key}</code>
      </div>
      <div class="row muted">
        <span class="grow truncate">{row.excerpt}</span>
        {row.readOnly && <Icon name="lock" />}
      </div>
    </div>
  );
}

/** The list of one shelf, and the editor beside it. */
export function SnippetShelf(props: {
  overview: Overview;
  revision: number;
  /** The user's choice. Another shelf is on show when that one has gone. */
  chosen: Shelf;
  shelf: Shelf;
  guard: UnsavedGuard;
}): VNode {
  const { overview, revision, chosen, shelf, guard } = props;
  const [query, setQuery] = useState("");
  /** `visit` changes when another snippet opens, and stays when this one gets its id. */
  const [opened, setOpened] = useState<{ detail: Detail; visit: number }>();
  const [isEditingCategory, setEditingCategory] = useState(false);
  const visits = useRef(0);
  /** A save just before a deletion may give the snippet its id, or another, ahead of any render. */
  const shown = useRef(opened);
  const pane = useRef<HTMLElement>(null);
  const task = useTask();
  const category = overview.categories.find(
    ({ id }) => shelf.kind === "category" && id === shelf.id,
  );
  const title = shelf.kind === "origin" ? shelf.title : (category?.name ?? "All snippets");

  async function show(source: Detail | Promise<Detail | null> | null): Promise<void> {
    const visit = ++visits.current;
    const detail = await source;
    if (visit !== visits.current) return;
    shown.current = detail ? { detail, visit } : undefined;
    setOpened(shown.current);
  }

  function update(visit: number, detail: Detail): void {
    if (shown.current?.visit !== visit) return;
    shown.current = { detail, visit };
    setOpened(shown.current);
  }

  function select({ id }: Row): void {
    if (id !== opened?.detail.id) guard.leave(() => task.run(() => show(ask("detail", id))));
  }

  const draftOf = (snippet: Snippet): Detail => ({
    snippet,
    home: "library",
    category: category?.id,
  });
  const create = (): void => guard.leave(() => show(draftOf(BLANK)));

  function copy(snippet: Snippet): Promise<void> {
    const freeKey = ask("freeKey", snippet.key);
    const copied = { ...snippet, abbreviation: undefined, config_extras: undefined };
    return show(freeKey.then((key) => draftOf({ ...copied, key })));
  }

  async function remove(): Promise<void> {
    const id = shown.current?.detail.id;
    const visit = visits.current;
    if (id !== undefined) await ask("delete", id);
    // The user may have opened another snippet meanwhile.
    if (visit !== visits.current) return;
    await show(null);
    pane.current?.querySelector<HTMLElement>("[role=listbox]")?.focus();
  }

  function onListKey({ key }: KeyboardEvent): void {
    if (key === "Enter") document.querySelector<HTMLElement>(".detail input")?.focus();
    if (key === "Delete" && opened?.detail.home)
      guard.leave(() => task.run(remove), BEFORE_DELETING);
  }

  // The guard has asked about unsaved edits before a choice, but not before a shelf goes by itself.
  useLayoutEffect(() => void show(null), [JSON.stringify(chosen)]);
  useLayoutEffect(() => {
    setQuery("");
    setEditingCategory(false);
    if (!guard.hasEdits()) void show(null);
  }, [JSON.stringify(shelf)]);

  useEffect(() => {
    function onShortcut(event: KeyboardEvent): void {
      if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
      if (event.key === "n") create();
      else if (event.key === "f") pane.current?.querySelector("input")?.select();
      else return;
      event.preventDefault();
    }
    addEventListener("keydown", onShortcut);
    return () => removeEventListener("keydown", onShortcut);
  });

  return (
    <>
      <section ref={pane} class="stack list" aria-label="Snippet list">
        <div class="row list-heading">
          <h2 class="truncate">{title}</h2>
          {category && (
            <IconButton
              icon="pencil"
              label="Edit category"
              onClick={() => setEditingCategory(true)}
            />
          )}
          <span class="grow" />
          <button type="button" class="primary" aria-label="New snippet" onClick={create}>
            <Icon name="plus" /> New
          </button>
        </div>
        <Banner tone="error" text={task.error} />
        <RowList
          label="Snippets"
          filter={{ shelf, query }}
          revision={revision}
          selectedId={opened?.detail.id}
          emptyTitle="No snippets yet"
          renderRow={(row) => <SnippetRow row={row} trigger={overview.trigger} />}
          onQuery={setQuery}
          onSelect={select}
          onKey={onListKey}
        />
      </section>
      <section class="detail" aria-label="Editor">
        {opened ? (
          <SnippetForm
            key={opened.visit}
            detail={opened.detail}
            overview={overview}
            revision={revision}
            guard={guard}
            onChange={(detail) => update(opened.visit, detail)}
            onCopy={copy}
            onDelete={remove}
          />
        ) : (
          <Empty icon="text-cursor-input" title="Type less">
            <p>
              Choose a snippet, or make a new one. Then type <kbd>{overview.trigger}</kbd> and its
              key in any app.
            </p>
          </Empty>
        )}
      </section>
      {category && isEditingCategory && (
        <CategoryDialog category={category} onClose={() => setEditingCategory(false)} />
      )}
    </>
  );
}
