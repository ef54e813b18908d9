import type { OptionValue } from "@tabext/sdk";
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { OptionDeclaration } from "../../../../packages/package.ts";
import { call } from "../../host-link.ts";
import { Choice, type ControlProps, Switch, TextInput } from "../setting-row.tsx";

/** Stands for "Other…" in a list of choices. No value holds this character. */
const OTHER = "\0";

interface OptionProps extends ControlProps<OptionValue> {
  extension: string;
  option: OptionDeclaration;
}

function SuggestingInput({ extension, option, id, value, save }: OptionProps): VNode {
  const [suggestions, setSuggestions] = useState(option.values ?? []);
  function suggest(): void {
    if (option.values) return;
    // Without suggestions a value can still be typed, and a command's button says what is wrong.
    call("suggestions", { extension, option: option.identifier }).then(setSuggestions, () =>
      setSuggestions([]),
    );
  }
  return (
    <>
      <TextInput id={id} value={String(value)} save={save} list={`${id}-list`} onFocus={suggest} />
      <datalist id={`${id}-list`}>
        {suggestions.map((suggestion) => (
          <option value={suggestion} />
        ))}
      </datalist>
    </>
  );
}

function choicesOf({ values = [], valueLabels, allowNone }: OptionDeclaration): [string, string][] {
  const listed = values.map((each, index): [string, string] => [
    each,
    valueLabels?.[index] ?? each,
  ]);
  return allowNone ? [["", "None"], ...listed] : listed;
}

/** The choices by their labels, and a field for any other value. */
function OpenChoice({ option, id, value, save }: OptionProps): VNode {
  const choices = choicesOf(option);
  const isListed = choices.some(([each]) => each === value);
  const [wantsOther, setWantsOther] = useState(false);
  const showsOther = wantsOther || !isListed;
  const otherId = `${id}-other`;
  useLayoutEffect(() => setWantsOther(false), [value]);
  useLayoutEffect(() => {
    if (wantsOther) document.getElementById(otherId)?.focus();
  }, [wantsOther]);

  async function choose(choice: string): Promise<boolean> {
    const isTaken = choice === OTHER || (await save(choice));
    if (choice === OTHER || choice === value) setWantsOther(choice === OTHER);
    return isTaken;
  }

  return (
    <>
      <Choice
        id={id}
        value={showsOther ? OTHER : String(value)}
        choices={[...choices, [OTHER, "Other…"]]}
        save={choose}
      />
      {showsOther && (
        <div class="setting-note other-choice">
          <label class="visually-hidden" for={otherId}>
            {option.label}: other
          </label>
          <TextInput
            id={otherId}
            value={isListed ? "" : String(value)}
            save={(text) => save(text || option.defaultValue)}
          />
        </div>
      )}
    </>
  );
}

export function OptionControl(props: OptionProps): VNode {
  const { option, id, value, save } = props;
  if (option.type === "boolean") return <Switch id={id} value={value === true} save={save} />;
  if (option.type === "secret" || option.type === "password") {
    return (
      <>
        {value === true && (
          <button
            class="ghost muted"
            aria-label={`Forget ${option.label}`}
            onClick={() => save("")}
          >
            Forget
          </button>
        )}
        <TextInput
          key={value}
          id={id}
          kind="password"
          value=""
          placeholder={value ? "Saved" : "Not set"}
          save={save}
        />
      </>
    );
  }
  if (option.multiline) return <TextInput id={id} kind="lines" value={String(value)} save={save} />;
  if (option.type !== "multiple") return <SuggestingInput {...props} />;
  if (option.allowOther) return <OpenChoice {...props} />;
  return <Choice id={id} value={String(value)} save={save} choices={choicesOf(option)} />;
}
