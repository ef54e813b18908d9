import { messageOf, type OptionValue } from "@tabext/sdk";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { OptionDeclaration } from "../../../../packages/package.ts";
import type { OptionsForm as Form, Outcome } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Banner } from "../../parts/banner.tsx";
import { useHostState } from "../host-state.ts";
import { Group, SettingRow, WorkButton } from "../setting-row.tsx";
import { OptionControl } from "./option-control.tsx";

interface CommandProps {
  extension: string;
  command: string;
  title: string;
  values: Form["values"];
  /** The form's latest change. It never rejects. */
  lastSave: { current: Promise<unknown> };
}

/** What a command said holds for the options as they were, and goes when one of them changes. */
function CommandButton({ extension, command, title, values, lastSave }: CommandProps): VNode {
  const [last, setLast] = useState<{ outcome: Outcome; save: unknown; values: string }>();
  async function run(): Promise<void> {
    setLast(undefined);
    // The click itself may have saved a field.
    const save = lastSave.current;
    await save;
    const outcome = await call("runCommand", { extension, command }).catch((error) => ({
      failed: true,
      message: messageOf(error),
    }));
    // The command may have set options too.
    const after = await call("options", { extension }).catch(() => ({ values }));
    setLast({ outcome, save, values: JSON.stringify(after.values) });
  }
  const holds = last?.values === JSON.stringify(values) && last.save === lastSave.current;
  return (
    <div class="setting slim">
      <div class="grow" role="status">
        {holds && (
          <Banner severity={last.outcome.failed ? "error" : "success"}>
            {last.outcome.message}
          </Banner>
        )}
      </div>
      <WorkButton work={run}>{title}</WorkButton>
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
export function OptionsForm(props: { extension: string; title?: string }): VNode | null {
  const { extension, title } = props;
  const { value: form, error } = useHostState("options", { extension });
  const lastSave = useRef<Promise<unknown>>(Promise.resolve());
  if (!form) return error ? <Banner severity="error">{error}</Banner> : null;

  function save(option: string, value: OptionValue): Promise<void> {
    const saving = call("setOption", { extension, option, value });
    lastSave.current = saving.catch(() => undefined);
    return saving;
  }

  const buttonsUnder = (option: string | undefined): VNode[] =>
    form.buttons
      .filter((button) => button.option === option)
      .map((button) => (
        <CommandButton
          key={button.command}
          extension={extension}
          values={form.values}
          lastSave={lastSave}
          {...button}
        />
      ));
  const lastButtons = buttonsUnder(undefined);
  const rowsOf = (option: OptionDeclaration): VNode[] => [
    <SettingRow
      key={`${option.identifier} ${form.values[option.per ?? ""]}`}
      label={option.label}
      description={option.description}
      value={form.values[option.identifier] ?? option.defaultValue}
      onSave={(value) => save(option.identifier, value)}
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
