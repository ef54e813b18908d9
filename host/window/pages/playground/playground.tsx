import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { tell } from "../host-link.ts";
import { connectField } from "./connect-field.ts";

interface Props {
  trigger: string;
  /** It is what the page is about. Otherwise it is docked under the page. */
  isFeatured: boolean;
  isStopped: boolean;
}

/** Docked, its height follows its text and not the focus, so that no click moves what it aims at. */
function fitToText(field: HTMLTextAreaElement): void {
  field.style.removeProperty("--text-height");
  const borders = field.offsetHeight - field.clientHeight;
  if (field.value) field.style.setProperty("--text-height", `${field.scrollHeight + borders}px`);
}

export function Playground({ trigger, isFeatured, isStopped }: Props): VNode {
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (field.current) connectField(field.current);
  }, []);
  useLayoutEffect(() => {
    if (isFeatured) field.current?.focus();
    else if (field.current) fitToText(field.current);
  }, [isFeatured]);

  function clear(): void {
    if (!field.current) return;
    field.current.value = "";
    fitToText(field.current);
    field.current.focus();
    tell("playground", { type: "click" });
  }

  return (
    <div class="playground-field">
      <textarea
        ref={field}
        aria-label="Playground"
        placeholder={`Try it here: type ${trigger} or an abbreviation`}
        onInput={(event) => isFeatured || fitToText(event.currentTarget)}
        spellcheck={false}
        disabled={isStopped}
      />
      <button class="ghost muted" onClick={clear}>
        Clear
      </button>
    </div>
  );
}
