import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { BarView } from "../../../controller/presenter.ts";
import type { PanelGestures } from "../../../panels/contents.ts";

const MAX_STATUS_CHARACTERS = 600;

type Status = NonNullable<BarView["status"]>;

function StatusContent({ type, text }: Status): VNode {
  return (
    <>
      {type === "working" && <span class="spinner" />}
      {type === "success" && <tabext-icon name="lucide:check" />}
      {type === "failure" && <tabext-icon name="lucide:circle-alert" />}
      {text && <span class="bar-text">{text.slice(0, MAX_STATUS_CHARACTERS)}</span>}
      {type === "working" && <span class="muted">Cancel</span>}
      {!text && type !== "working" && <span class="visually-hidden">{type}</span>}
    </>
  );
}

export function Bar(props: { view: BarView; send(press: PanelGestures["bar"]): void }): VNode {
  const { view, send } = props;
  const selected = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => selected.current?.scrollIntoView({ block: "nearest" }), [view.selected]);

  if (view.status) {
    return (
      <div class="panel bar" role="status">
        <button
          class={`ghost bar-status ${view.status.type}`}
          onClick={() => send({ id: "status", secondary: false })}
        >
          <StatusContent {...view.status} />
        </button>
      </div>
    );
  }
  return (
    <div class="panel bar" role="toolbar" aria-label="Actions">
      {view.buttons.map(({ id, title, icon, disabled, separator }, index) => (
        <Fragment key={id}>
          {separator ? (
            <span class="bar-separator" role="separator" />
          ) : (
            <button
              ref={index === view.selected ? selected : null}
              class={index === view.selected ? "ghost selected" : "ghost"}
              title={title}
              aria-label={title}
              disabled={disabled}
              onClick={() => send({ id, secondary: false })}
              onContextMenu={(event) => {
                event.preventDefault();
                send({ id, secondary: true });
              }}
            >
              {icon ? (
                <tabext-icon name={icon} fallback={title} />
              ) : (
                <span class="truncate">{title}</span>
              )}
            </button>
          )}
        </Fragment>
      ))}
    </div>
  );
}
