import type { Field } from "@tabext/sdk";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { FormDialog } from "../../../panels/contents.ts";
import { DialogFrame, type SendAnswer } from "./dialog-frame.tsx";

function firstValue(field: Field): string {
  if (field.type !== "choice") return field.default ?? "";
  return field.choices?.find((choice) => choice === field.default) ?? field.choices?.[0] ?? "";
}

function Control({ field, onValue }: { field: Field; onValue(value: string): void }): VNode {
  const onInput = (event: { currentTarget: { value: string } }): void =>
    onValue(event.currentTarget.value);
  const value = firstValue(field);
  if (field.type === "multiline")
    return <textarea rows={4} defaultValue={value} onInput={onInput} />;
  if (field.type === "password")
    return <input type="password" defaultValue={value} onInput={onInput} />;
  if (field.type !== "choice")
    return <input autocomplete="off" defaultValue={value} onInput={onInput} />;
  return (
    <select onChange={onInput}>
      {field.choices?.map((choice) => (
        <option
          value={choice}
          ref={(option) => void option?.toggleAttribute("selected", choice === value)}
        >
          {choice}
        </option>
      ))}
    </select>
  );
}

export function FillForm({ form, send }: { form: FormDialog; send: SendAnswer }): VNode {
  const { typedAhead } = form;
  const fields = form.fields.map((field, index) =>
    index === 0 && typedAhead ? { ...field, default: typedAhead } : field,
  );
  const entered = useRef(new Map(fields.map((field) => [field.id, firstValue(field)])));
  const values = (): Record<string, string> => Object.fromEntries(entered.current);
  useLayoutEffect(() => send({ type: "edit", values: values() }), []);

  function change(id: string, value: string): void {
    entered.current.set(id, value);
    send({ type: "edit", values: values() });
  }

  const hasLines = fields.some((field) => field.type === "multiline");
  return (
    <DialogFrame
      class="fill-form"
      label={form.title}
      aside={hasLines ? "Shift+Enter for a new line" : undefined}
      agreeLabel={form.preview === undefined ? "OK" : "Insert"}
      isBeingTyped={Boolean(typedAhead)}
      onAgree={() => send({ type: "agree", values: values() })}
      onDismiss={() => send({ type: "dismiss" })}
    >
      <div class="row">
        <h2 class="grow">{form.title}</h2>
        <span class="badge truncate">{form.from}</span>
      </div>
      {fields.map((field) => (
        <label class="field" key={field.id}>
          <span>{field.label}</span>
          <Control field={field} onValue={(value) => change(field.id, value)} />
        </label>
      ))}
      {form.preview !== undefined && (
        <div class="field">
          <span>Preview</span>
          <output class="quoted" aria-label="Preview" aria-live="off">
            {form.preview}
          </output>
        </div>
      )}
    </DialogFrame>
  );
}
