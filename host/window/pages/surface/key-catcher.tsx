import type { CSSProperties, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { SurfaceInput } from "../../../desktop/ui.ts";
import { comboOf } from "../playground/key-events.ts";

/** WebKit sends the Enter that ends a composition afterwards, and marks it only so. */
const TAKEN_BY_INPUT_METHOD = 229;

/** An unseen field at the palette's caret, so that layouts, input methods and pasting all work. */
export function KeyCatcher(props: {
  style: CSSProperties;
  send(input: SurfaceInput): void;
}): VNode {
  const { style, send } = props;
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus());

  function passOn(isComposing: boolean): void {
    if (!field.current) return;
    const text = field.current.value;
    if (isComposing) return send({ type: "composing", text });
    field.current.value = "";
    send(
      text === "" ? { type: "composing", text } : { type: "typed", input: { type: "text", text } },
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const combo = comboOf(event);
    const isPaste = combo?.key === "v" && (combo.control || combo.meta);
    if (!combo || isPaste || event.keyCode === TAKEN_BY_INPUT_METHOD) return;
    event.preventDefault();
    send({ type: "typed", input: { type: "key", combo, intercepted: false } });
  }

  return (
    <input
      ref={field}
      style={style}
      role="combobox"
      aria-label="Search"
      aria-expanded="true"
      aria-controls="options"
      aria-activedescendant="chosen-option"
      autocomplete="off"
      spellcheck={false}
      onInput={(event) => passOn(event.isComposing)}
      onCompositionEnd={() => passOn(false)}
      onKeyDown={onKeyDown}
    />
  );
}
