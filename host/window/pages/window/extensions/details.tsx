import type { VNode } from "preact";
import type { ExtensionEntry, Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Banner } from "../../parts/banner.tsx";
import { Signer, Tile } from "../../parts/identity.tsx";
import { confirmLoss } from "../confirm.tsx";
import { useAttempt } from "../host-state.ts";
import { ProblemList } from "../problems-page.tsx";
import { Switch } from "../setting-row.tsx";
import { Permissions, RecentUse } from "./access.tsx";
import { OptionsForm } from "./options-form.tsx";

export function ExtensionDetails(props: { entry: ExtensionEntry; overview: Overview }): VNode {
  const { entry, overview } = props;
  const { identifier: extension, name } = entry;
  const problems = overview.problems.filter((problem) => problem.extension === extension);
  const { error, run } = useAttempt();

  async function remove(): Promise<void> {
    const message = "Its options, stored data and secrets are erased with it.";
    if (await confirmLoss({ title: `Remove ${name}?`, message, confirm: "Remove" })) {
      await run(call("uninstall", { extension }));
    }
  }

  return (
    <>
      <div class="stack">
        <div class="row identity">
          <Tile icon={entry.icon} name={name} />
          <div class="grow">
            <h1 class="truncate">{name}</h1>
            <p class="muted truncate">
              {extension} · {entry.version}
            </p>
          </div>
          {!entry.official && (
            <button class="danger" onClick={remove}>
              Remove…
            </button>
          )}
          <label class="row">
            Enabled
            <Switch
              id="enabled"
              value={entry.enabled}
              save={(enabled) => run(call("setEnabled", { extension, enabled }))}
            />
          </label>
        </div>
        {entry.description && <p>{entry.description}</p>}
        <Signer signature={entry.signature} publisher={entry.publisher} />
        {error && <Banner severity="error">{error}</Banner>}
      </div>
      {problems.length > 0 && <ProblemList problems={problems} />}
      {entry.hasOptions && entry.enabled && <OptionsForm extension={extension} title="Options" />}
      <Permissions extension={extension} />
      <RecentUse extension={extension} />
    </>
  );
}
