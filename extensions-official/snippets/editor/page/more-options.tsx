import type { VNode } from "preact";
import type { Draft } from "./use-draft.ts";

const FLAGS = [
  ["word_boundary", "Expand only after a whole word"],
  ["follow_case", "Follow the typed case: btw, Btw, BTW"],
  ["regex", "The abbreviation is a regular expression"],
  ["plain", "Insert as it is, without running macros"],
] as const;

export function MoreOptions({ draft: { fields, change } }: { draft: Draft }): VNode {
  const count = FLAGS.filter(([name]) => fields[name]).length;
  return (
    <details>
      <summary>More options {count > 0 && <span class="badge">{count} on</span>}</summary>
      <div class="options">
        {FLAGS.map(([name, label]) => (
          <label class="row">
            <input
              type="checkbox"
              checked={fields[name] === true}
              onChange={(event) => change({ [name]: event.currentTarget.checked })}
            />
            {label}
          </label>
        ))}
        <label class="field">
          <span>Description</span>
          <input
            value={fields.description ?? ""}
            onInput={(event) => change({ description: event.currentTarget.value })}
          />
        </label>
      </div>
    </details>
  );
}
