import type { Json } from "@tabext/sdk";
import type { VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { AppInsertion } from "../../../../engine/delivery.ts";
import type { Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { useAttempt } from "../host-state.ts";
import { Choice, ErrorNote, Group, TextInput } from "../setting-row.tsx";
import { ChoiceSetting, TextSetting } from "./config-rows.tsx";

const METHODS = { auto: "Automatically", paste: "By pasting", type: "By typing" };

type Entries = Readonly<Record<string, AppInsertion>>;

function configureApp(path: readonly string[], value: Json | undefined): Promise<void> {
  return call("configure", { path: ["settings", "app_insertion", ...path], value });
}

function AppRow(props: { app: string; entry: AppInsertion; onRemoved(): void }): VNode {
  const { app, entry, onRemoved } = props;
  const [insertId, delayId] = [useId(), useId()];
  const { error, run } = useAttempt();
  const saveInsert = (choice: string): Promise<boolean> =>
    run(configureApp([app, "insert"], choice || undefined));
  const saveDelay = (text: string): Promise<boolean> =>
    run(configureApp([app, "key_delay"], text.trim() || undefined));

  async function remove(): Promise<void> {
    if (await run(configureApp([app], undefined))) onRemoved();
  }

  return (
    <div class="setting app-insertion">
      <span class="grow">{app}</span>
      <label class="visually-hidden" for={insertId}>
        Insert text in {app}
      </label>
      <Choice
        id={insertId}
        value={entry.insert ?? ""}
        choices={[["", "As for all apps"], ...Object.entries(METHODS)]}
        save={saveInsert}
      />
      <label class="visually-hidden" for={delayId}>
        Delay between keys in {app}
      </label>
      <TextInput
        id={delayId}
        kind="number"
        placeholder="Delay"
        value={String(entry.key_delay ?? "")}
        save={saveDelay}
      />
      <span class="muted">ms</span>
      <button class="ghost" aria-label={`Remove ${app}`} onClick={remove}>
        <tabext-icon name="lucide:trash-2" />
      </button>
      <ErrorNote error={error} />
    </div>
  );
}

function AppList({ entries }: { entries: Entries }): VNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState("");
  const { error, run } = useAttempt();

  async function add(app: string): Promise<void> {
    if (app === "") throw new Error("Enter the app's window class or bundle id.");
    const listed = Object.keys(entries).find((each) => each.toLowerCase() === app.toLowerCase());
    if (listed !== undefined) throw new Error(`${listed} is in the list already.`);
    await configureApp([app], {});
    // The next app may have been typed meanwhile.
    setTyped((now) => (now.trim() === app ? "" : now));
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    void run(add(typed.trim()));
  }

  return (
    <>
      <form class="setting" onSubmit={onSubmit}>
        <div class="grow">
          <label for={id}>Apps with their own settings</label>
          <p class="muted">A window class or bundle id, such as kate.</p>
        </div>
        <input
          ref={input}
          id={id}
          type="text"
          spellcheck={false}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <button type="submit">Add app</button>
        <ErrorNote error={error} />
      </form>
      {Object.entries(entries).map(([app, entry]) => (
        <AppRow key={app} app={app} entry={entry} onRemoved={() => input.current?.focus()} />
      ))}
    </>
  );
}

export function InsertionSettings({ overview }: { overview: Overview }): VNode {
  // The host has checked each entry on reading.
  const entries = overview.settings["app_insertion"] as Entries;
  return (
    <Group title="Inserting text">
      <ChoiceSetting
        name="insert"
        label="Insert text"
        description="Automatically, Tabext edits the field itself where it can, else pastes, else types."
        choices={METHODS}
      />
      <TextSetting
        name="key_delay"
        kind="number"
        label="Delay between keys"
        description="In milliseconds, up to 200. With 0, Tabext waits for the app. Raise it if keys get lost."
      />
      <AppList entries={entries} />
    </Group>
  );
}
