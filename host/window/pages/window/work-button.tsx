import type { ButtonHTMLAttributes, VNode } from "preact";
import { useRef, useState } from "preact/hooks";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  /** It must not reject. */
  work(): Promise<unknown>;
}

/** Does its work once, whatever clicks follow before that has ended. */
export function WorkButton({ work, children, ...attributes }: Props): VNode {
  const isBusy = useRef(false);
  const [showsBusy, setShowsBusy] = useState(false);
  async function onClick({ detail: clicks }: MouseEvent): Promise<void> {
    if (isBusy.current || clicks > 1) return;
    isBusy.current = true;
    setShowsBusy(true);
    await work();
    isBusy.current = false;
    setShowsBusy(false);
  }
  return (
    <button {...attributes} aria-busy={showsBusy} onClick={onClick}>
      {showsBusy && <span class="spinner" />}
      {children}
    </button>
  );
}
