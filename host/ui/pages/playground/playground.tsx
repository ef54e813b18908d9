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

export function Playground({ trigger, isFeatured, isStopped }: Props): VNode {
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (field.current) connectField(field.current);
  }, []);
  useLayoutEffect(() => {
    if (isFeatured) field.current?.focus();
  }, [isFeatured]);

  function clear(): void {
    if (!field.current) return;
    field.current.value = "";
    field.current.focus();
    tell("playground", { type: "click" });
  }

  return (
    <div class="playground-field">
      <textarea
        ref={field}
        aria-label="Playground"
        placeholder={`Try it here: type ${trigger} or an abbreviation`}
        spellcheck={false}
        disabled={isStopped}
      />
      <button class="ghost muted" onClick={clear}>
        Clear
      </button>
    </div>
  );
}
