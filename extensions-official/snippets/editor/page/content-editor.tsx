import type { ComponentProps, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { useAnswer } from "../../page/connection.ts";
import { Icon } from "../../page/widgets.tsx";
import type { Snippet } from "../../snippet/snippet.ts";
import { type Escape, escapeFor } from "./escape.ts";
import { faultAttributes, FieldFault } from "./field-faults.tsx";
import { MacroPicker } from "./macro-picker.tsx";
import type { InsertRich, RichEditor } from "./rich-editor.tsx";
import { htmlOfText } from "./rich-html.ts";
import { Preview } from "./snippet-view.tsx";
import type { Draft } from "./use-draft.ts";

const KINDS = [
  ["plain", "Plain"],
  ["rich", "Rich"],
  ["url", "URL"],
] as const;

type Kind = (typeof KINDS)[number][0];

function kindOf({ url, html }: Snippet): Kind {
  if (url !== undefined) return "url";
  return html === undefined ? "plain" : "rich";
}

/** The editor library is most of this page's code, so it is evaluated only when it is needed. */
function LazyRichEditor(props: ComponentProps<typeof RichEditor>): VNode {
  const { value: loaded } = useAnswer(() => import("./rich-editor.tsx"), []);
  return loaded ? <loaded.RichEditor {...props} /> : <div class="content" />;
}

export function ContentEditor({ draft: { fields, change, faults } }: { draft: Draft }): VNode {
  const [isPicking, setPicking] = useState(false);
  const textarea = useRef<HTMLTextAreaElement>(null);
  const insertRich = useRef<InsertRich | undefined>(undefined);
  /** Looking at the plain form and going back loses no formatting. */
  const lastRich = useRef<{ text: string; html: string } | undefined>(undefined);
  const kind = kindOf(fields);
  const text = fields.expand ?? fields.url ?? "";
  const setText = (next: string): void => change(kind === "url" ? { url: next } : { expand: next });

  function switchTo(next: Kind): void {
    if (fields.html !== undefined) lastRich.current = { text, html: fields.html };
    const html = lastRich.current?.text === text ? lastRich.current.html : htmlOfText(text);
    change({
      expand: next === "url" ? undefined : text,
      url: next === "url" ? text : undefined,
      html: next === "rich" ? html : undefined,
    });
  }

  function insertInText(macro: string, escape?: Escape): void {
    const area = textarea.current;
    if (!area) return;
    if (escape) {
      const before = escape(area.value.slice(0, area.selectionStart));
      area.value = before + escape(area.value.slice(area.selectionEnd));
      area.setSelectionRange(before.length, before.length);
    }
    area.setRangeText(macro, area.selectionStart, area.selectionEnd, "end");
    setText(area.value);
    // Once the dialog has closed, and has given the focus back to its button.
    requestAnimationFrame(() => area.focus());
  }

  /** Literal text becomes a template, in which nothing but the new macro may run. */
  function insertMacro(macro: string): void {
    setPicking(false);
    const insert = kind === "rich" ? insertRich.current : insertInText;
    if (!insert) return;
    insert(macro, fields.plain ? escapeFor(fields) : undefined);
    change({ plain: undefined });
  }

  return (
    <>
      <div class="row">
        <div class="segments" role="radiogroup" aria-label="Kind of content">
          {KINDS.map(([value, label]) => (
            <label>
              <input
                type="radio"
                name="kind"
                checked={value === kind}
                onChange={() => switchTo(value)}
              />
              {label}
            </label>
          ))}
        </div>
        <span class="grow" />
        <button type="button" onClick={() => setPicking(true)}>
          <Icon name="braces" /> Insert macro
        </button>
      </div>
      {kind === "rich" ? (
        <LazyRichEditor html={fields.html ?? ""} insert={insertRich} onChange={change} />
      ) : (
        <textarea
          ref={textarea}
          class="content"
          aria-label="Content"
          placeholder={kind === "url" ? "The address to open" : "The text to insert"}
          {...faultAttributes(faults, "url")}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      )}
      <FieldFault faults={faults} name="url" />
      <Preview snippet={fields} />
      {isPicking && <MacroPicker onPick={insertMacro} onCancel={() => setPicking(false)} />}
    </>
  );
}
