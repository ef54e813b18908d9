import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { DialogGesture } from "../../../panels/contents.ts";
import "./dialog.css";

export type SendAnswer = (gesture: DialogGesture) => void;

interface Props {
  class: string;
  label: string;
  /** At the left of the buttons. */
  aside?: ComponentChildren;
  agreeLabel: string;
  /** Starts on Cancel, so that a key meant for another app agrees to nothing. */
  cautious?: boolean;
  hidesCancel?: boolean;
  /** The first field holds the user's own text, so more goes behind it. */
  isBeingTyped?: boolean;
  onAgree(): void;
  onDismiss(): void;
  children: ComponentChildren;
}

/** Esc dismisses, and Enter agrees. In several lines of text, Shift+Enter breaks the line. */
export function DialogFrame(props: Props): VNode {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    const first = props.cautious ? ".cancel" : ".field :is(input, select, textarea), .primary";
    const control = form.current?.querySelector<HTMLElement>(first);
    control?.focus();
    if (!(control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement)) return;
    const end = control.value.length;
    control.setSelectionRange(props.isBeingTyped ? end : 0, end);
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const isOnButton = event.target instanceof HTMLButtonElement;
    const agrees = event.key === "Enter" && !event.shiftKey && !isOnButton && !props.cautious;
    if (event.key !== "Escape" && !agrees) return;
    event.preventDefault();
    if (agrees) props.onAgree();
    else props.onDismiss();
  }

  /** The second half of a double-click was meant for the button that opened the dialog. */
  function ignoreSecondClick(event: MouseEvent): void {
    if (props.cautious && event.detail > 1) event.stopPropagation();
  }

  return (
    <div role="dialog" aria-label={props.label} tabIndex={-1} onKeyDown={onKeyDown}>
      <form ref={form} class={`dialog ${props.class}`} onSubmit={(event) => event.preventDefault()}>
        <div class="dialog-body stack">{props.children}</div>
        <div class="dialog-footer row" onClickCapture={ignoreSecondClick}>
          <span class="grow truncate muted">{props.aside}</span>
          <button type="button" class="cancel" hidden={props.hidesCancel} onClick={props.onDismiss}>
            Cancel
          </button>
          <button type="button" class="primary" onClick={props.onAgree}>
            {props.agreeLabel}
          </button>
        </div>
      </form>
    </div>
  );
}
