import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { nextColor } from "../../library/library.ts";
import { Icon, IconButton } from "../../page/widgets.tsx";
import { isSame } from "../../storage/json.ts";
import type { Overview } from "../editor-requests.ts";
import type { Shelf } from "../listing.ts";
import { CategoryDialog } from "./category-dialog.tsx";

export function Dot({ color }: { color: string }): VNode {
  return <span class="dot" style={{ background: color }} />;
}

export function Sidebar(props: {
  overview: Overview;
  shelf: Shelf;
  onChoose(shelf: Shelf): void;
  onImport(): void;
}): VNode {
  const { overview, onChoose } = props;
  const [isAdding, setAdding] = useState(false);

  const link = (shelf: Shelf, mark: ComponentChildren, title: string, count: number): VNode => (
    <button
      key={JSON.stringify(shelf)}
      type="button"
      class="list-item"
      title={title}
      aria-current={isSame(shelf, props.shelf)}
      onClick={() => onChoose(shelf)}
    >
      <span class="mark">{mark}</span>
      <span class={shelf.kind === "deleted" ? "grow" : "grow truncate"}>{title}</span>
      {count > 0 && <span class="count">{count.toLocaleString()}</span>}
    </button>
  );

  return (
    <nav class="stack sidebar" aria-label="Categories and sources">
      <div class="stack shelves">
        {link({ kind: "all" }, <Icon name="library" />, "All snippets", overview.total)}
        <div class="row heading">
          <h2>Categories</h2>
          <IconButton icon="plus" label="New category" onClick={() => setAdding(true)} />
        </div>
        {overview.categories.map(({ id, name, color, count }) =>
          link({ kind: "category", id }, <Dot color={color} />, name, count),
        )}
        {overview.categories.length === 0 && <p class="none muted">None yet</p>}
        <div class="row heading">
          <h2>Sources</h2>
        </div>
        {overview.origins.map(({ title, count, readOnly }) =>
          link(
            { kind: "origin", title },
            <Icon name={readOnly ? "package" : "file-code"} />,
            title,
            count,
          ),
        )}
      </div>
      {link({ kind: "deleted" }, <Icon name="trash-2" />, "Recently Deleted", overview.deleted)}
      <button type="button" class="list-item" onClick={props.onImport}>
        <span class="mark">
          <Icon name="download" />
        </span>
        Import…
      </button>
      {isAdding && (
        <CategoryDialog
          category={{ name: "", color: nextColor(overview.categories.length) }}
          onClose={() => setAdding(false)}
          onSaved={(id) => onChoose({ kind: "category", id })}
        />
      )}
    </nav>
  );
}
