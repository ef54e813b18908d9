import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { PopupGesture } from "../../../controller/presenter.ts";
import type { PopupDetail, PopupStyle, PopupView } from "../../../engine/popup/view.ts";
import { on } from "../host-link.ts";
import { Banner } from "../parts/banner.tsx";
import { Categories, type PopupProps, ProjectList, Rows } from "./popup-lists.tsx";
import "./popup.css";

const MAX_PREVIEW_CHARACTERS = 1500;
/** The width of all but the detail, in the font's size. */
const LIST_WIDTH_EM = 32;
const LINE_HEIGHT = 1.125;
/** The engine lists no more than this. */
const MOST_ROWS = 200;

function rowHeightOf(style: PopupStyle): number {
  return Math.max(style.rowHeight, Math.ceil(style.fontSize * LINE_HEIGHT) + 2 * style.rowPadding);
}

/** On the page's root, since WebKitGTK never frees an element that has set a variable itself. */
function setVariables(style: PopupStyle): void {
  const variables = {
    "--popup-font": `${style.fontSize}px`,
    "--popup-width": `${style.width ?? style.fontSize * LIST_WIDTH_EM + style.detailWidth}px`,
    "--detail-width": `${style.detailWidth}px`,
    "--row-height": `${rowHeightOf(style)}px`,
    "--row-padding": `${style.rowPadding}px`,
    "--chosen-color": style.fontColor ?? "var(--text)",
  };
  for (const [name, value] of Object.entries(variables)) {
    document.documentElement.style.setProperty(name, value);
  }
}

function Detail({ detail }: { detail: PopupDetail }): VNode {
  const texts = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => texts.current?.scrollTo(0, 0), [detail.title]);
  return (
    <section class="popup-detail" aria-label="Preview">
      <h2 class="truncate">{detail.title}</h2>
      <div
        class="popup-texts"
        tabIndex={0}
        ref={texts}
        onWheel={(event) => event.stopPropagation()}
      >
        {detail.warnings.map((warning) => (
          <Banner severity="warning">{warning}</Banner>
        ))}
        <div class="quoted popup-preview">{detail.preview.slice(0, MAX_PREVIEW_CHARACTERS)}</div>
        {detail.documentation && <p class="popup-documentation">{detail.documentation}</p>}
      </div>
      <p class="popup-source truncate">{detail.source}</p>
    </section>
  );
}

function Footer(props: PopupProps & { acceptKey: string; onProject(): void }): VNode {
  const { project, otherProjects, detail, rowCount } = props.view;
  return (
    <div class="popup-footer">
      {(project || otherProjects.length > 0) && (
        <button class="ghost" tabIndex={-1} title="Switch project" onClick={props.onProject}>
          <tabext-icon name="lucide:folder" />
          <span class="truncate">{project?.name ?? "No project"}</span>
          <tabext-icon name="lucide:chevrons-up-down" />
        </button>
      )}
      {project?.needsTrust && (
        <button class="ghost trust" tabIndex={-1} onClick={() => props.send({ type: "trust" })}>
          <tabext-icon name="lucide:shield-alert" />
          Trust this folder…
        </button>
      )}
      <span class="grow">
        {rowCount > 1 && `${rowCount}${rowCount >= MOST_ROWS ? "+" : ""} results`}
      </span>
      {detail && (
        <span class="row popup-accept">
          {detail.action} <kbd>{props.acceptKey}</kbd>
        </span>
      )}
      <span class="row">
        Close <kbd>Esc</kbd>
      </span>
    </div>
  );
}

function TypedQuery({ view }: { view: PopupView }): VNode {
  return (
    <>
      <span class="popup-trigger">{view.trigger}</span>
      {view.scope !== undefined && <span class="popup-scope">@{view.scope}</span>}
      {view.query === "" ? (
        <span class="muted grow truncate">
          Type to search{view.scope ? "" : ", or @ for scopes"}
        </span>
      ) : (
        <span class="grow truncate">{view.query}</span>
      )}
    </>
  );
}

/** The palette is this same panel, with a `field` of its own in place of the typed query. */
export function Popup({ view, send, field }: PopupProps & { field?: VNode }): VNode {
  const [choosesProject, setChoosesProject] = useState(false);
  const firstPointer = useRef<string>(null);
  const [isPointed, setIsPointed] = useState(false);
  const unscrolled = useRef(0);
  const { style, categories, detail } = view;

  useLayoutEffect(() => setVariables(style), [style]);
  // Its own window keeps it mounted between one opening and the next.
  useLayoutEffect(() => on("hide", (kind) => kind === "popup" && forgetPointer()), []);

  function forgetPointer(): void {
    firstPointer.current = null;
    setIsPointed(false);
    setChoosesProject(false);
  }

  function scroll(event: WheelEvent): void {
    event.preventDefault();
    unscrolled.current += event.deltaMode === 0 ? event.deltaY / rowHeightOf(style) : event.deltaY;
    const rows = Math.trunc(unscrolled.current);
    unscrolled.current -= rows;
    if (rows !== 0) send({ type: "scroll", rows });
  }

  /** A pointer that only rests where the popup opens must not look like a second selection. */
  function onMouseMove({ screenX, screenY }: MouseEvent): void {
    firstPointer.current ??= `${screenX},${screenY}`;
    if (firstPointer.current !== `${screenX},${screenY}`) setIsPointed(true);
  }

  function chooseProject(gesture: PopupGesture): void {
    setChoosesProject(false);
    send(gesture);
  }

  const isCompact = !field && view.rowCount === 0 && categories.length === 0 && !choosesProject;
  return (
    <div
      class={`panel popup ${style.material} ${style.badgePalette} ${isCompact ? "compact" : ""}`}
      data-pointed={isPointed ? "" : undefined}
      onWheel={scroll}
      onMouseMove={onMouseMove}
    >
      <div class="popup-query">
        {field ?? <TypedQuery view={view} />}
        {view.loading && <span class="spinner" role="status" aria-label="Loading" />}
      </div>
      <div class="popup-body">
        {categories.length > 0 && <Categories view={view} send={send} />}
        {choosesProject ? (
          <ProjectList view={view} send={chooseProject} />
        ) : (
          <Rows view={view} send={send} />
        )}
        {detail && !choosesProject && style.detailWidth > 0 && <Detail detail={detail} />}
      </div>
      <Footer
        view={view}
        send={send}
        acceptKey={field ? "Enter" : "Tab"}
        onProject={() => setChoosesProject(!choosesProject)}
      />
    </div>
  );
}
