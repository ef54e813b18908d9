import type { VNode } from "preact";
import type { Snippet } from "../../snippet/snippet.ts";

export function ConfigExtras({ snippet }: { snippet: Snippet }): VNode | null {
  if (!snippet.config_extras) return null;
  return (
    <div class="field">
      <span>In config.json, it also had</span>
      <code class="extras">{snippet.config_extras.join("\n")}</code>
    </div>
  );
}
