import type { ComponentChildren, ComponentProps, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

export function Icon({ name }: { name: string }): VNode {
  return <tabext-icon name={`lucide:${name}`} />;
}

/** Unlike a bare `<button>`, it does not submit the form that it stands in. */
export function Button({ label, ...props }: ComponentProps<"button"> & { label: string }): VNode {
  return (
    <button type="button" {...props}>
      {label}
    </button>
  );
}

export function IconButton(props: {
  icon: string;
  label: string;
  pressed?: boolean | undefined;
  onClick(): void;
}): VNode {
  const { icon, label, pressed, onClick } = props;
  return (
    <button
      type="button"
      class="ghost icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

const BANNER_ICONS = { info: "info", warning: "triangle-alert", error: "circle-alert" };

/** Shows nothing without a `text`. */
export function Banner(props: {
  tone: keyof typeof BANNER_ICONS;
  text: string | undefined;
  children?: ComponentChildren;
}): VNode | null {
  const { tone, text, children } = props;
  if (!text) return null;
  return (
    <div class={`banner ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon name={BANNER_ICONS[tone]} />
      <span class="grow">{text}</span>
      {children}
    </div>
  );
}

export function Empty(props: { icon: string; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <Icon name={props.icon} />
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

/** A form in a dialog, open for as long as it is rendered. The focus returns afterwards. */
export function Modal(props: {
  title: string;
  class?: string;
  onCancel(): void;
  onSubmit?(): void;
  children: ComponentChildren;
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>("[data-first]")?.focus();
    return () => element?.close();
  }, []);

  function submit(event: Event): void {
    event.preventDefault();
    props.onSubmit?.();
  }

  return (
    <dialog ref={dialog} class={props.class} aria-labelledby={titleId} onCancel={props.onCancel}>
      <form class="stack" onSubmit={submit}>
        <h2 id={titleId}>{props.title}</h2>
        {props.children}
      </form>
    </dialog>
  );
}

export function formatTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
