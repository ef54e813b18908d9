import type { VNode } from "preact";
import { useAnswer } from "../../page/connection.ts";
import type { Snippet } from "../../snippet/snippet.ts";
import { ask } from "./ask.ts";

const DELAY_MS = 150;

/** What a snippet would insert now. It shows only when macros make that differ from its text. */
export function Preview({ snippet }: { snippet: Snippet }): VNode | null {
  const template = snippet.plain ? "" : (snippet.expand ?? "");
  const { value: result } = useAnswer(
    async () => {
      const [text] = template.includes("{") ? await ask("preview", [template]) : [];
      return text === template ? undefined : text;
    },
    [template],
    DELAY_MS,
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
