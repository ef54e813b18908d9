import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PopupView } from "../../../engine/popup-view.ts";
import type { PaletteGesture } from "../../../extensions/presenter.ts";
import { Popup } from "./popup.tsx";

const KEYS = ["Up", "Down", "Left", "Right", "PageUp", "PageDown", "Enter", "Tab"] as const;

export function Palette(props: { view: PopupView; send(gesture: PaletteGesture): void }): VNode {
  const { view, send } = props;
  const input = useRef<HTMLInputElement>(null);
  const typed = useRef(new Set([""]));
  const shownQuery = view.scope === undefined ? view.query : `@${view.scope} ${view.query}`;

  // The host echoes what was typed, perhaps late. Only a query of its own making replaces the text.
  useLayoutEffect(() => {
    if (!input.current) return;
    input.current.focus();
    if (!typed.current.has(shownQuery)) input.current.value = shownQuery;
  }, [shownQuery]);

  function onInput(): void {
    const text = input.current?.value ?? "";
    typed.current.add(text).add(text.replace("/", " "));
    send({ type: "query", text });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape") return send({ type: "dismiss" });
    const key = KEYS.find((name) => name === event.key.replace("Arrow", ""));
    const movesCaret = (key === "Left" || key === "Right") && input.current?.value !== "";
    if (!key || movesCaret) return;
    event.preventDefault();
    if (key === "Tab" || key === "Enter") typed.current = new Set([""]);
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
  return <Popup view={view} send={send} field={field} />;
}
