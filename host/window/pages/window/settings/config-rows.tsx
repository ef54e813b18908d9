import type { Json } from "@tabext/sdk";
import type { VNode } from "preact";
import type { Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Choice, SettingRow, Switch, TextInput } from "../setting-row.tsx";

/** A row for one key under `settings` in config.json. */
interface Props {
  overview: Overview;
  name: string;
  label: string;
  description?: string | undefined;
}

function configure(name: string, value: Json | undefined): Promise<void> {
  return call("configure", { path: ["settings", name], value });
}

export function SwitchSetting({ overview, name, ...row }: Props): VNode {
  return (
    <SettingRow
      {...row}
      value={overview.settings[name] === true}
      onSave={(on) => configure(name, on)}
    >
      {(control) => <Switch {...control} />}
    </SettingRow>
  );
}

/** The choice with an empty value stands for leaving the key out. */
export function ChoiceSetting(props: Props & { choices: Record<string, string> }): VNode {
  const { overview, name, choices, ...row } = props;
  const value = String(overview.settings[name] ?? "");
  return (
    <SettingRow {...row} value={value} onSave={(choice) => configure(name, choice || undefined)}>
      {(control) => <Choice {...control} choices={Object.entries(choices)} />}
    </SettingRow>
  );
}

/** Only what draws it knows every colour's name. These words pass for colours, and show none. */
function isColor(text: string): boolean {
  const isKeyword = /^(inherit|initial|unset|revert|currentcolor|transparent)$/i.test(text);
  return !isKeyword && CSS.supports("color", text.replace(/^[0-9a-f]{6}$/i, "#$&"));
}

export function TextSetting({
  overview,
  name,
  kind,
  ...row
}: Props & { kind: "color" | "number" }): VNode {
  async function save(text: string): Promise<void> {
    if (kind === "color" && text !== "" && !isColor(text)) {
      throw new Error('It must be a colour such as "#e0e0e0".');
    }
    await configure(name, text || undefined);
  }
  return (
    <SettingRow
      {...row}
      value={String(overview.settings[name] ?? "")}
      onSave={(text) => save(text.trim())}
    >
      {(control) => (
        <TextInput {...control} kind={kind === "number" ? kind : "text"} placeholder="Auto" />
      )}
    </SettingRow>
  );
}

export function AppListSetting({ overview, name, ...row }: Props): VNode {
  const apps = overview.settings[name];
  const parse = (text: string): string[] =>
    text
      .split(/[,\n]/)
      .map((app) => app.trim())
      .filter(Boolean);
  return (
    <SettingRow
      {...row}
      value={Array.isArray(apps) ? apps.join(", ") : ""}
      onSave={(text) => configure(name, parse(text))}
    >
      {(control) => <TextInput {...control} placeholder="None" />}
    </SettingRow>
  );
}
