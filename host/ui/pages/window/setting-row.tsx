import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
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
      {error && (
        <div class="setting-note" role="alert">
          <Banner severity="error">{error}</Banner>
        </div>
      )}
    </div>
  );
}

export function Switch({ id, value, save }: ControlProps<boolean>): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.checked = value;
  }, [value]);
  async function onChange(): Promise<void> {
    const box = input.current;
    if (box && !(await save(box.checked))) box.checked = value;
  }
  return <input ref={input} id={id} type="checkbox" role="switch" onChange={onChange} />;
}

export function Choice(
  props: ControlProps<string> & { choices: readonly [string, string][] },
): VNode {
  const select = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    if (select.current) select.current.value = props.value;
  }, [props.value]);
  return (
    <select ref={select} id={props.id} onChange={(event) => props.save(event.currentTarget.value)}>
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

/** Saves on Enter, or when the keyboard leaves it. What the user is typing is never replaced. */
export function TextInput({ value, save, kind = "text", list, ...shared }: TextProps): VNode {
  const input = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const isEdited = useRef(false);
  useLayoutEffect(() => {
    if (input.current && !isEdited.current) input.current.value = value;
  }, [value]);
  const common = {
    ...shared,
    ref: input,
    spellcheck: false,
    onInput: () => (isEdited.current = true),
    async onChange() {
      isEdited.current = false;
      const isSaved = await save(input.current?.value ?? "");
      // A saved secret does not stay in the page.
      if (isSaved && kind === "password" && input.current && !isEdited.current)
        input.current.value = "";
    },
  };
  if (kind === "lines") return <textarea rows={3} {...common} />;
  if (kind === "password") return <input type="password" autocomplete="off" {...common} />;
  if (kind === "number") return <input type="number" {...common} />;
  return <input type="text" list={list} {...common} />;
}
