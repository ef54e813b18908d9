import type { VNode } from "preact";
import type { NoticeCard, PanelGestures } from "../../../panels/contents.ts";
import { SEVERITY_ICONS } from "../parts/banner.tsx";

type Send = (gesture: PanelGestures["notices"]) => void;

function Notice({ notice, send }: { notice: NoticeCard; send: Send }): VNode {
  const { id, severity, title, message, text, button } = notice;
  return (
    <div
      class="notice"
      role={severity === "error" ? "alert" : "status"}
      onWheel={() => send({ type: "keep", id })}
    >
      <tabext-icon class={`status ${severity}`} name={SEVERITY_ICONS[severity]} />
      <div class="grow">
        <strong class="truncate">{title}</strong>
        <p>{message}</p>
        {text !== undefined && <p class="quoted">{text}</p>}
        {(text !== undefined || button) && (
          <div class="row">
            {button && <button onClick={() => send({ type: "press", id })}>{button}</button>}
            {text !== undefined && <button onClick={() => send({ type: "copy", id })}>Copy</button>}
          </div>
        )}
      </div>
      <button class="ghost" aria-label="Close" onClick={() => send({ type: "close", id })}>
        <tabext-icon name="lucide:x" />
      </button>
    </div>
  );
}

export function Notices({ notices, send }: { notices: readonly NoticeCard[]; send: Send }): VNode {
  return (
    <div class="panel notices">
      {notices.map((notice) => (
        <Notice key={notice.id} notice={notice} send={send} />
      ))}
    </div>
  );
}

export function Progress(props: {
  titles: readonly string[];
  send(gesture: PanelGestures["progress"]): void;
}): VNode {
  return (
    <div class="panel progress" role="status">
      <span class="spinner" />
      <span class="truncate">{[...new Set(props.titles)].join(", ")}</span>
      <button class="ghost muted" onClick={() => props.send({ type: "cancel" })}>
        Cancel <kbd>Esc</kbd>
      </button>
    </div>
  );
}
