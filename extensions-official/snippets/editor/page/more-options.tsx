import type { VNode } from "preact";
import { INSERT_METHODS, LONGEST_KEY_DELAY } from "../../snippet/read-snippet.ts";
import { faultAttributes, FieldFault } from "./field-faults.tsx";
import { ConfigExtras } from "./snippet-view.tsx";
import type { Draft } from "./use-draft.ts";

const FLAGS = [
  ["word_boundary", "Expand only after a whole word"],
  ["follow_case", "Follow the typed case: btw, Btw, BTW"],
  ["regex", "The abbreviation is a regular expression"],
  ["plain", "Insert as it is, without running macros"],
] as const;

const AS_FOR_THE_APP = "As set for the app";
const METHOD_LABELS = { auto: AS_FOR_THE_APP, paste: "By pasting", type: "By typing" };

function DeliveryOptions({ draft: { fields, change, faults } }: { draft: Draft }): VNode {
  function chooseMethod(chosen: string): void {
    const insert = INSERT_METHODS.find((method) => method === chosen);
    change({ insert: insert === "auto" ? undefined : insert });
  }

  return (
    <div class="columns">
      <div class="field">
        <span>
          <label for="insert">Insert text</label>
        </span>
        <select
          id="insert"
          value={fields.insert ?? "auto"}
          onChange={(event) => chooseMethod(event.currentTarget.value)}
        >
          {INSERT_METHODS.map((method) => (
            <option value={method}>{METHOD_LABELS[method]}</option>
          ))}
        </select>
      </div>
      <label class="field">
        <span>Delay between keys (ms)</span>
        <input
          type="number"
          min={0}
          max={LONGEST_KEY_DELAY}
          placeholder={AS_FOR_THE_APP}
          {...faultAttributes(faults, "key_delay")}
          value={fields.key_delay ?? ""}
          onInput={({ currentTarget: { value } }) =>
            change({ key_delay: value === "" ? undefined : Number(value) })
          }
        />
      </label>
    </div>
  );
}

export function MoreOptions({ draft }: { draft: Draft }): VNode {
  const { fields, change, faults } = draft;
  const ownDelivery = [(fields.insert ?? "auto") !== "auto", fields.key_delay !== undefined];
  const count = [...FLAGS.map(([name]) => fields[name]), ...ownDelivery].filter(Boolean).length;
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
        <DeliveryOptions draft={draft} />
        <FieldFault faults={faults} name="key_delay" />
        <label class="field">
          <span>Description</span>
          <input
            value={fields.description ?? ""}
            onInput={(event) => change({ description: event.currentTarget.value })}
          />
        </label>
        <ConfigExtras snippet={fields} />
      </div>
    </details>
  );
}
