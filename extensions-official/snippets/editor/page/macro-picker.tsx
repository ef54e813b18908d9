import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useAnswer } from "../../page/connection.ts";
import { Banner, Button, Modal } from "../../page/widgets.tsx";
import { excerpt } from "../../wording.ts";
import type { MacroExample } from "../editor-requests.ts";
import { ask } from "./ask.ts";

const REFRESH_MS = 1000;

/** What each example gives now, by example. Those with a cost or an effect are never run. */
function usePreviews(macros: readonly MacroExample[] | undefined): Map<string, string> | undefined {
  const [tick, setTick] = useState(0);
  const { value: previews } = useAnswer(async () => {
    const examples = (macros ?? []).filter((it) => it.canPreview).map((it) => it.example);
    const texts = await ask("preview", examples);
    return new Map(examples.map((example, index) => [example, texts[index] ?? example]));
  }, [macros, tick]);
  useEffect(() => {
    const timer = setTimeout(() => setTick(tick + 1), REFRESH_MS);
    return () => clearTimeout(timer);
  }, [previews]);
  return previews;
}

export function MacroPicker(props: { onPick(macro: string): void; onCancel(): void }): VNode {
  const { value: macros, error } = useAnswer(() => ask("macros"), []);
  const previews = usePreviews(macros);
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const matches = (text: string): boolean => text.toLowerCase().includes(query.toLowerCase());
  const shown = [
    ...(macros ?? []).filter(({ example }) => matches(example)),
    ...(macros ?? []).filter((it) => !matches(it.example) && matches(it.description)),
  ];

  useEffect(() => {
    document.getElementById(`macro-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active]);

  function onKey(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step === undefined || shown.length === 0) return;
    event.preventDefault();
    setActive((active + step + shown.length) % shown.length);
  }

  function search(text: string): void {
    setQuery(text);
    setActive(0);
  }

  function previewOf({ example }: MacroExample): string {
    const text = previews?.get(example);
    return text === undefined || text === example ? "" : excerpt(text, 60);
  }

  const chosen = shown[active];
  return (
    <Modal
      title="Insert a macro"
      class="macro-picker"
      onCancel={props.onCancel}
      onSubmit={() => chosen && props.onPick(chosen.example)}
    >
      <input
        role="combobox"
        aria-label="Search macros"
        aria-controls="macros"
        aria-expanded={shown.length > 0}
        aria-activedescendant={chosen && `macro-${active}`}
        placeholder="Search macros"
        value={query}
        onInput={(event) => search(event.currentTarget.value)}
        onKeyDown={onKey}
      />
      <Banner tone="error" text={error} />
      {macros && !chosen && <p class="macros empty">No macro matches.</p>}
      <div id="macros" class="macros" role="listbox" aria-label="Macros" hidden={!chosen}>
        {shown.map((macro, index) => (
          <div
            id={`macro-${index}`}
            class="row macro"
            role="option"
            aria-selected={index === active}
            onClick={() => props.onPick(macro.example)}
          >
            <div class="grow">
              <code>{macro.example}</code>
              <div class="muted truncate">{macro.description}</div>
            </div>
            <span class="result truncate">{previewOf(macro)}</span>
          </div>
        ))}
      </div>
      <div class="row">
        <span class="grow" />
        <Button label="Cancel" onClick={props.onCancel} />
        <button class="primary">Insert</button>
      </div>
    </Modal>
  );
}
