import { render, type VNode } from "preact";
import { useState } from "preact/hooks";
import { useAnswer, useRevision } from "../../page/connection.ts";
import { Banner, Button, Empty } from "../../page/widgets.tsx";
import type { Overview } from "../editor-requests.ts";
import type { Shelf } from "../listing.ts";
import { ask } from "./ask.ts";
import { DeletedShelf } from "./deleted-shelf.tsx";
import { useImport } from "./importing.tsx";
import { Sidebar } from "./sidebar.tsx";
import { SnippetShelf } from "./snippet-shelf.tsx";
import { useUnsavedGuard } from "./unsaved-guard.tsx";

/** A category or a source may go while it is on show. */
function exists(shelf: Shelf, { categories, origins }: Overview): boolean {
  if (shelf.kind === "category") return categories.some(({ id }) => id === shelf.id);
  return shelf.kind !== "origin" || origins.some(({ title }) => title === shelf.title);
}

function Editor(props: { overview: Overview; revision: number }): VNode {
  const { overview } = props;
  const [chosen, setChosen] = useState<Shelf>({ kind: "all" });
  const shelf: Shelf = exists(chosen, overview) ? chosen : { kind: "all" };
  const guard = useUnsavedGuard();
  const importing = useImport();
  return (
    <>
      <div class="notices">
        <Banner tone="warning" text={overview.notice}>
          <Button label="Dismiss" onClick={() => ask("dismiss", "notice")} />
        </Banner>
        {importing.content}
      </div>
      <Sidebar
        overview={overview}
        shelf={shelf}
        onChoose={(next) => guard.leave(() => setChosen(next))}
        onImport={importing.choose}
      />
      {shelf.kind === "deleted" ? (
        <DeletedShelf {...props} />
      ) : (
        <SnippetShelf {...props} chosen={chosen} shelf={shelf} guard={guard} />
      )}
      {guard.dialog}
    </>
  );
}

function Page(): VNode {
  const revision = useRevision();
  const { value: overview, error } = useAnswer(() => ask("overview"), [revision]);
  // A library that turns unreadable must not take an open draft with it.
  const [lastGood, setLastGood] = useState<Overview>();
  if (overview && overview !== lastGood) setLastGood(overview);
  const shown = overview ?? lastGood;
  return (
    <main class={shown ? "editor" : "failed"}>
      <h1 class="visually-hidden">Snippets</h1>
      {shown && <Editor overview={shown} revision={revision} />}
      {!shown && error && (
        <Empty icon="file-warning" title="The library cannot be opened">
          <p role="alert">{error}</p>
        </Empty>
      )}
    </main>
  );
}

// Requests are served in order, and a failure shows in the next one too.
ask("open").catch(() => undefined);
render(<Page />, document.body);
