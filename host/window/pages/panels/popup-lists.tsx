import type { ComponentChild, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PopupGesture } from "../../../controller/presenter.ts";
import type { Highlighted, PopupRow, PopupView } from "../../../engine/popup/view.ts";
import { Banner } from "../parts/banner.tsx";
import "./popup-hues.css";

export interface PopupProps {
  view: PopupView;
  send(gesture: PopupGesture): void;
}

const MAX_ROW_CHARACTERS = 200;
const DEGREES_PER_HUE = 30;

function highlight({ text: whole, matches }: Highlighted): ComponentChild[] {
  const text = whole.slice(0, MAX_ROW_CHARACTERS);
  const parts: ComponentChild[] = [];
  let position = 0;
  for (const [start, end] of matches) {
    if (start < position) continue;
    parts.push(text.slice(position, start), <mark>{text.slice(start, end)}</mark>);
    position = end;
  }
  return [...parts, text.slice(position)];
}

/** Each badge keeps one of the colours in `popup-hues.css`, from one popup to the next. */
function hueOf(badge: string): number {
  const letters = Array.from(badge);
  const degrees = letters.reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 250);
  return Math.floor(degrees / DEGREES_PER_HUE);
}

function RowContent({ row }: { row: PopupRow }): VNode {
  const hasLabel = row.label.text !== "" && row.label.text !== row.key.text;
  const showsDescription = !hasLabel || row.description.matches.length > 0;
  return (
    <>
      <span class="popup-icon">
        <tabext-icon name={row.icon} fallback={row.key.text} />
      </span>
      <span class="popup-key truncate">{highlight(row.key)}</span>
      <span class="popup-label truncate">
        {highlight(showsDescription ? row.description : row.label)}
      </span>
      {row.abbreviation && <kbd class="truncate">{row.abbreviation}</kbd>}
      {row.badge && <span class="popup-badge truncate">{row.badge}</span>}
    </>
  );
}

function whyEmpty({ loading, query }: PopupView): string {
  if (loading) return "Looking…";
  return query === "" ? "Nothing here yet" : "No matches";
}

export function Rows({ view, send }: PopupProps): VNode {
  const { rows, firstRow, rowCount, errors } = view;
  const thumb = {
    top: `min(${(100 * firstRow) / rowCount}%, 100% - 24px)`,
    height: `${(100 * rows.length) / rowCount}%`,
  };
  return (
    <div class="popup-list">
      {rows.length > 0 && (
        <div role="listbox" id="results" aria-label="Results">
          {rows.map((row, offset) => (
            <div
              role="option"
              id={`result-${firstRow + offset}`}
              class="popup-row"
              data-hue={hueOf(row.badge)}
              aria-selected={firstRow + offset === view.selectedRow}
              onClick={() => send({ type: "accept", row: firstRow + offset })}
            >
              <RowContent row={row} />
            </div>
          ))}
        </div>
      )}
      {rows.length === 0 && errors.length === 0 && <p class="empty">{whyEmpty(view)}</p>}
      {errors.length > 0 && (
        <div class="popup-errors">
          {errors.slice(0, 2).map((error) => (
            <Banner severity="error">{error}</Banner>
          ))}
        </div>
      )}
      {rowCount > rows.length && <div class="popup-thumb" style={thumb} />}
    </div>
  );
}

export function Categories({ view, send }: PopupProps): VNode {
  const current = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => current.current?.scrollIntoView({ block: "nearest" }), [view.category]);
  return (
    <nav
      class="popup-categories"
      aria-label="Categories"
      onWheel={(event) => event.stopPropagation()}
    >
      {view.categories.map(({ id, title, icon, count, state }) => (
        <button
          key={id}
          ref={id === view.category ? current : null}
          class="list-item"
          aria-current={id === view.category}
          onClick={() => send({ type: "category", id })}
        >
          <tabext-icon name={icon} fallback={title} />
          <span class="grow truncate">{title}</span>
          {state === "loading" && <span class="spinner" />}
          {state === "failed" && <tabext-icon class="failed" name="lucide:circle-alert" />}
          {state === "ready" && count > 0 && <small>{count > 999 ? "999+" : count}</small>}
        </button>
      ))}
    </nav>
  );
}

export function ProjectList({ view, send }: PopupProps): VNode {
  const projects = [...(view.project ? [view.project] : []), ...view.otherProjects];
  return (
    <div class="popup-list" role="listbox" aria-label="Projects">
      {projects.map(({ root, name }) => (
        <div
          role="option"
          class="popup-row"
          aria-selected={root === view.project?.root}
          onClick={() => send({ type: "project", root })}
        >
          <span class="popup-icon">
            <tabext-icon name="lucide:folder" />
          </span>
          <span class="popup-key truncate">{name}</span>
          <span class="popup-label truncate">{root}</span>
        </div>
      ))}
    </div>
  );
}
