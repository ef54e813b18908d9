import { messageOf, type OptionValue } from "@tabext/sdk";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { OptionDeclaration } from "../../../../packages/manifest.ts";
import type { OptionsForm as Form, Outcome } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Banner } from "../../parts/banner.tsx";
import { useHostState } from "../host-state.ts";
import {
  Choice,
  type ControlProps,
  Group,
  SettingRow,
  Switch,
  TextInput,
} from "../setting-row.tsx";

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

function OptionControl(props: OptionProps): VNode {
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
  if (option.type !== "multiple" || option.allowOther) return <SuggestingInput {...props} />;
  const choices = (option.values ?? []).map((each, index): [string, string] => [
    each,
    option.valueLabels?.[index] ?? each,
  ]);
  if (option.allowNone) choices.unshift(["", "None"]);
  return <Choice id={id} value={String(value)} save={save} choices={choices} />;
}

function CommandButton(props: { extension: string; command: string; title: string }): VNode {
  const [outcome, setOutcome] = useState<Outcome | "running">();
  async function run(): Promise<void> {
    if (outcome === "running") return;
    setOutcome("running");
    const running = call("runCommand", { extension: props.extension, command: props.command });
    setOutcome(await running.catch((error) => ({ failed: true, message: messageOf(error) })));
  }
  return (
    <div class="setting slim">
      <div class="grow" role="status">
        {typeof outcome === "object" && (
          <Banner severity={outcome.failed ? "error" : "success"}>{outcome.message}</Banner>
        )}
      </div>
      <button onClick={run}>
        {outcome === "running" && <span class="spinner" />}
        {props.title}
      </button>
    </div>
  );
}

function isShown({ hidden, shownWhen }: OptionDeclaration, { values }: Form): boolean {
  if (hidden || shownWhen === undefined) return !hidden;
  const [other = "", wanted] = shownWhen.split(/=(.*)/s);
  return wanted === undefined ? Boolean(values[other]) : String(values[other]) === wanted;
}

/** Each heading starts a group. */
function groupsOf(
  form: Form,
  title?: string,
): { title?: string | undefined; options: OptionDeclaration[] }[] {
  const groups = [{ title, options: [] as OptionDeclaration[] }];
  for (const option of form.options.filter((each) => isShown(each, form))) {
    if (option.type === "heading") groups.push({ title: option.label, options: [] });
    else groups.at(-1)?.options.push(option);
  }
  return groups.filter(({ options }) => options.length > 0);
}

/** The form that an extension's declared options make. */
export function OptionsForm({
  extension,
  title,
}: {
  extension: string;
  title?: string;
}): VNode | null {
  const { value: form, error } = useHostState("options", { extension });
  if (!form) return error ? <Banner severity="error">{error}</Banner> : null;

  const buttonsUnder = (option: string | undefined): VNode[] =>
    form.buttons
      .filter((button) => button.option === option)
      .map((button) => <CommandButton key={button.command} extension={extension} {...button} />);
  const lastButtons = buttonsUnder(undefined);
  const rowsOf = (option: OptionDeclaration): VNode[] => [
    <SettingRow
      key={`${option.identifier} ${form.values[option.per ?? ""]}`}
      label={option.label}
      description={option.description}
      value={form.values[option.identifier] ?? option.defaultValue}
      onSave={(value) => call("setOption", { extension, option: option.identifier, value })}
    >
      {(control) => <OptionControl {...control} extension={extension} option={option} />}
    </SettingRow>,
    ...buttonsUnder(option.identifier),
  ];
  return (
    <>
      {groupsOf(form, title).map((group) => (
        <Group key={group.title} title={group.title}>
          {group.options.flatMap(rowsOf)}
        </Group>
      ))}
      {lastButtons.length > 0 && <Group title="Commands">{lastButtons}</Group>}
    </>
  );
}
