import type { VNode } from "preact";
import { useAnswer } from "../../page/connection.ts";
import type { Snippet } from "../../snippet/snippet.ts";
import { ask } from "./ask.ts";
import { sanitize } from "./rich-html.ts";

const PREVIEW_DELAY_MS = 150;

/** What a snippet would insert now. It shows only when macros make that differ from its text. */
export function Preview({ snippet }: { snippet: Snippet }): VNode | null {
  const template = snippet.plain ? "" : (snippet.expand ?? "");
  const { value: result } = useAnswer(
    async () => {
      const [text] = template.includes("{") ? await ask("preview", [template]) : [];
      return text === template ? undefined : text;
    },
    [template],
    PREVIEW_DELAY_MS,
  );
  if (!result) return null;
  return (
    <div class="field">
      <span id="preview-title">Preview</span>
      <div class="preview" role="group" aria-labelledby="preview-title" tabIndex={0}>
        {result}
      </div>
    </div>
  );
}

export function ConfigExtras({ snippet }: { snippet: Snippet }): VNode | null {
  if (!snippet.config_extras) return null;
  return (
    <div class="field">
      <span>In config.json, it also had</span>
      <code class="extras">{snippet.config_extras.join("\n")}</code>
    </div>
  );
}

/** A link in a preview would take the frame away from the editor. */
const ignoreClick = (event: Event): void => event.preventDefault();

export function ReadOnlySnippet(props: { snippet: Snippet; trigger: string }): VNode {
  const { snippet, trigger } = props;
  const { label, key, abbreviation, description, html, expand, url } = snippet;
  const box = {
    class: html === undefined ? "content shown" : "content shown paper",
    role: "group",
    "aria-label": "Content",
    tabIndex: 0,
  } as const;
  return (
    <div class="stack form">
      <h2 class="shown-title">{label ?? key}</h2>
      <div class="row">
        <code class="badge">{trigger + key}</code>
        {abbreviation && <code class="badge">{abbreviation}</code>}
      </div>
      {description && <p class="muted">{description}</p>}
      {html === undefined ? (
        <div {...box}>{expand ?? url}</div>
      ) : (
        <div {...box} onClick={ignoreClick} dangerouslySetInnerHTML={{ __html: sanitize(html) }} />
      )}
      <Preview snippet={snippet} />
      <ConfigExtras snippet={snippet} />
    </div>
  );
}
