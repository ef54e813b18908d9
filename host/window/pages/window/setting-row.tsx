import type { ButtonHTMLAttributes, ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Banner } from "../parts/banner.tsx";
import { useAttempt } from "./host-state.ts";

export interface ControlProps<Value> {
  id: string;
  value: Value;
  /** Gives whether it was saved. */
  save(value: Value): Promise<boolean>;
}

interface RowProps<Value> {
  label: string;
  description?: ComponentChildren;
  value: Value;
  onSave(value: Value): Promise<unknown>;
  children(control: ControlProps<Value>): ComponentChildren;
}

export function Group(props: { title?: string | undefined; children: ComponentChildren }): VNode {
  return (
    <section class="group">
      {props.title && <h2>{props.title}</h2>}
      <div class="group-rows">{props.children}</div>
    </section>
  );
}

/** Why a row's change was refused. It comes into view while the user is still in that row. */
export function ErrorNote({ error }: { error: string | undefined }): VNode | null {
  const note = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (note.current?.parentElement?.matches(":focus-within")) {
      note.current.scrollIntoView({ block: "nearest" });
    }
  }, [error]);
  if (!error) return null;
  return (
    <div ref={note} class="setting-note" role="alert">
      <Banner severity="error">{error}</Banner>
    </div>
  );
}

/** A labelled control that saves at once, and says why if it cannot. */
export function SettingRow<Value>(props: RowProps<Value>): VNode {
  const id = useId();
  const { error, run } = useAttempt();
  return (
    <div class="setting">
      <div class="grow">
        <label for={id}>{props.label}</label>
        {props.description && <p class="muted">{props.description}</p>}
      </div>
      {props.children({ id, value: props.value, save: (value) => run(props.onSave(value)) })}
      <ErrorNote error={error} />
    </div>
  );
}

/** A control that shows what is saved: a change that is refused goes back. */
function useSavedValue<Value>(
  { value, save }: ControlProps<Value>,
  show: (value: Value) => void,
): (chosen: Value) => Promise<void> {
  const saved = useRef(value);
  saved.current = value;
  useLayoutEffect(() => show(value), [value]);
  return async (chosen) => {
    if (!(await save(chosen))) show(saved.current);
  };
}

export function Switch(props: ControlProps<boolean>): VNode {
  const input = useRef<HTMLInputElement>(null);
  const change = useSavedValue(props, (value) => {
    if (input.current) input.current.checked = value;
  });
  return (
    <input
      ref={input}
      id={props.id}
      type="checkbox"
      role="switch"
      onChange={(event) => change(event.currentTarget.checked)}
    />
  );
}

export function SwitchRow(props: Omit<RowProps<boolean>, "children">): VNode {
  return <SettingRow {...props}>{(control) => <Switch {...control} />}</SettingRow>;
}

export function Choice(
  props: ControlProps<string> & { choices: readonly [string, string][] },
): VNode {
  const select = useRef<HTMLSelectElement>(null);
  const change = useSavedValue(props, (value) => {
    if (select.current) select.current.value = value;
  });
  return (
    <select ref={select} id={props.id} onChange={(event) => change(event.currentTarget.value)}>
      {props.choices.map(([value, label]) => (
        <option value={value}>{label}</option>
      ))}
    </select>
  );
}

interface TextProps extends ControlProps<string> {
  kind?: "text" | "password" | "number" | "lines" | undefined;
  placeholder?: string | undefined;
  /** The id of a `<datalist>`. */
  list?: string | undefined;
  onFocus?(): void;
}

/** Has the field that is being typed in save, as it does when the keyboard leaves it. */
export function saveTyping(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLElement && field.matches(".setting :is(input, textarea)"))) return;
  field.blur();
  field.focus();
}

/** Saves on Enter, or when the keyboard leaves it. What the user is typing is never replaced. */
export function TextInput({ value, save, kind = "text", list, ...shared }: TextProps): VNode {
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const isEdited = useRef(false);
  const [isRefused, setIsRefused] = useState(false);
  useLayoutEffect(() => {
    if (!input.current || isEdited.current) return;
    input.current.value = value;
    setIsRefused(false);
  }, [value]);
  const common = {
    ...shared,
    ref: input,
    spellcheck: false,
    "aria-invalid": isRefused,
    onInput: () => (isEdited.current = true),
    async onChange() {
      isEdited.current = false;
      const isSaved = await save(input.current?.value ?? "");
      setIsRefused(!isSaved);
      // A saved secret does not stay in the page.
      if (isSaved && kind === "password" && input.current && !isEdited.current)
        input.current.value = "";
    },
  };
  if (kind === "lines") return <textarea rows={3} {...common} />;
  if (kind === "password") return <input type="password" autocomplete="off" {...common} />;
  // A number field would report what it cannot read as empty, which resets a setting.
  if (kind === "number") return <input type="text" inputMode="decimal" {...common} />;
  return <input type="text" list={list} {...common} />;
}

interface WorkProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  /** It must not reject. */
  work(): Promise<unknown>;
}

/** Does its work once, whatever clicks follow before that has ended. */
export function WorkButton({ work, children, ...attributes }: WorkProps): VNode {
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
