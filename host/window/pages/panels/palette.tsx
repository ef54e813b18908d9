import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PaletteGesture } from "../../../controller/presenter.ts";
import type { PopupView } from "../../../engine/popup/view.ts";
import { Popup } from "./popup.tsx";

/** It is larger than the popup, to have room for documentation. */
const MIN_ROW_HEIGHT = 42;
const MIN_DETAIL_WIDTH = 380;
const KEYS = ["Up", "Down", "Left", "Right", "PageUp", "PageDown", "Enter", "Tab"] as const;

export function Palette(props: { view: PopupView; send(gesture: PaletteGesture): void }): VNode {
  const { view } = props;
  const input = useRef<HTMLInputElement>(null);
  const hasAccepted = useRef(false);

  // Accepting a row such as a scope continues the query. Otherwise the field is ahead of the host.
  useLayoutEffect(() => {
    if (!input.current) return;
    input.current.focus();
    if (hasAccepted.current) input.current.value = view.typed;
  }, [view.typed]);

  function send(gesture: PaletteGesture): void {
    const isAcceptKey = gesture.type === "key" && ["Tab", "Enter"].includes(gesture.key);
    if (gesture.type === "query") hasAccepted.current = false;
    if (gesture.type === "accept" || isAcceptKey) hasAccepted.current = true;
    input.current?.focus();
    props.send(gesture);
  }

  function onInput(): void {
    send({ type: "query", text: input.current?.value ?? "" });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape") return send({ type: "dismiss" });
    const key = KEYS.find((name) => name === event.key.replace("Arrow", ""));
    const movesCaret = (key === "Left" || key === "Right") && input.current?.value !== "";
    if (!key || movesCaret) return;
    event.preventDefault();
    send({ type: "key", key });
  }

  const field = (
    <>
      <tabext-icon class="muted" name="lucide:search" />
      <input
        ref={input}
        role="combobox"
        aria-label="Search"
        aria-expanded={view.rows.length > 0}
        aria-controls="results"
        aria-activedescendant={view.rows.length > 0 ? `result-${view.selectedRow}` : undefined}
        placeholder="Search everything…"
        autocomplete="off"
        spellcheck={false}
        onInput={onInput}
        onKeyDown={onKeyDown}
      />
    </>
  );
  const style = {
    ...view.style,
    rowHeight: Math.max(view.style.rowHeight, MIN_ROW_HEIGHT),
    detailWidth: Math.max(view.style.detailWidth, MIN_DETAIL_WIDTH),
    width: undefined,
  };
  return <Popup view={{ ...view, style }} send={send} field={field} />;
}
