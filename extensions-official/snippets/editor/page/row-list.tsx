import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useAnswer } from "../../page/connection.ts";
import { Banner, Empty, Icon } from "../../page/widgets.tsx";
import type { Filter } from "../editor-requests.ts";
import type { Row } from "../listing.ts";
import { ask } from "./ask.ts";

const ROW_HEIGHT = 54;
/** Rows are fetched in blocks: the one in sight, one before it and two after. */
const BLOCK = 30;
const NO_MATCHES = { icon: "search-x", title: "No matches" };

export interface RowListProps {
  label: string;
  filter: Filter;
  revision: number;
  selectedId: string | undefined;
  /** When given, rows can be ticked. */
  checked?: ReadonlySet<string>;
  /** What an empty list says while nothing is searched for. */
  emptyTitle: string;
  renderRow(row: Row): ComponentChildren;
  onQuery(query: string): void;
  onSelect(row: Row): void;
  /** Keys that the list does not use itself. */
  onKey(event: KeyboardEvent): void;
}

function targetOf(key: string, index: number, total: number): number | undefined {
  const steps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
  const step = { ...steps, Home: -total, End: total }[key];
  return step === undefined ? undefined : Math.max(0, Math.min(total - 1, index + step));
}

/** A search field over a list of any length: only the rows near the viewport exist. */
export function RowList(props: RowListProps): VNode {
  const { filter, revision, selectedId, checked } = props;
  const filterKey = JSON.stringify(filter);
  const list = useRef<HTMLDivElement>(null);
  /** Where the keys have got to, which may be ahead of the selection. */
  const position = useRef(-1);
  const hadSelection = useRef(false);
  const [block, setBlock] = useState(0);

  const { value: page, error } = useAnswer(async () => {
    const start = Math.max(0, block - 1) * BLOCK;
    return { start, ...(await ask("rows", { ...filter, start, end: (block + 3) * BLOCK })) };
  }, [filterKey, revision, block]);

  function reveal(index: number): void {
    if (!list.current || index < 0) return;
    const { scrollTop, clientHeight } = list.current;
    const top = index * ROW_HEIGHT;
    list.current.scrollTop = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight));
  }

  useLayoutEffect(() => {
    position.current = -1;
    reveal(0);
  }, [filterKey]);

  const { value: located } = useAnswer(
    async () => ({ index: selectedId ? await ask("indexOf", { ...filter, id: selectedId }) : -1 }),
    [filterKey, revision, selectedId],
  );
  useEffect(() => {
    const index = located?.index ?? -1;
    // When the selected row has gone, the next arrow down lands on the one that took its place.
    if (index >= 0) position.current = index;
    else if (hadSelection.current) position.current = Math.max(-1, position.current - 1);
    hadSelection.current = index >= 0;
  }, [located]);
  useEffect(() => reveal(located?.index ?? -1), [located?.index, page?.total]);

  async function moveTo(index: number): Promise<void> {
    position.current = index;
    const { rows } = await ask("rows", { ...filter, start: index, end: index + 1 });
    if (rows[0]) props.onSelect(rows[0]);
  }

  function onListKey(event: KeyboardEvent): void {
    const target = targetOf(event.key, position.current, page?.total ?? 0);
    if (target === undefined) return props.onKey(event);
    event.preventDefault();
    void moveTo(target);
  }

  function onSearchKey(event: KeyboardEvent): void {
    if (event.key !== "ArrowDown" && event.key !== "Enter") return;
    event.preventDefault();
    list.current?.focus();
    void moveTo(0);
  }

  const whenEmpty = filter.query ? NO_MATCHES : { icon: "inbox", title: props.emptyTitle };
  const hasRows = Boolean(page?.total);
  const isSelectionShown = page?.rows.some(({ id }) => id === selectedId);
  return (
    <>
      <div class="search">
        <Icon name="search" />
        <input
          type="search"
          aria-label={`Search ${props.label.toLowerCase()}`}
          placeholder="Search"
          value={filter.query}
          onInput={(event) => props.onQuery(event.currentTarget.value)}
          onKeyDown={onSearchKey}
        />
      </div>
      <Banner tone="error" text={error} />
      {page?.total === 0 && <Empty {...whenEmpty} />}
      <div
        ref={list}
        class="rows"
        role="listbox"
        tabIndex={0}
        hidden={!hasRows}
        aria-label={props.label}
        aria-multiselectable={checked && true}
        aria-activedescendant={isSelectionShown ? "selected-row" : undefined}
        onKeyDown={onListKey}
        onScroll={(event) =>
          setBlock(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT / BLOCK))
        }
      >
        <div style={{ height: `${(page?.total ?? 0) * ROW_HEIGHT}px` }} role="presentation">
          {page?.rows.map((row, offset) => (
            <div
              key={row.id}
              id={row.id === selectedId ? "selected-row" : undefined}
              class="list-row"
              role="option"
              aria-selected={checked ? checked.has(row.id) : row.id === selectedId}
              aria-posinset={page.start + offset + 1}
              aria-setsize={page.total}
              style={{
                top: `${(page.start + offset) * ROW_HEIGHT}px`,
                height: `${ROW_HEIGHT - 2}px`,
              }}
              onClick={() => props.onSelect(row)}
            >
              {props.renderRow(row)}
            </div>
          ))}
        </div>
      </div>
    </>
  );
}
