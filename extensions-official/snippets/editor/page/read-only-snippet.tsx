import type { VNode } from "preact";
import type { Snippet } from "../../snippet/snippet.ts";
import { ConfigExtras } from "./config-extras.tsx";
import { Preview } from "./preview.tsx";
import { sanitize } from "./rich-html.ts";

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
    <div class="form">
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
