import type { VNode } from "preact";
import type { Statistics } from "../../protocol/window.ts";
import { call } from "../host-link.ts";
import { Banner } from "../parts/banner.tsx";
import { confirmLoss } from "./confirm.tsx";
import { useAttempt, useHostState } from "./host-state.ts";
import { Group } from "./setting-row.tsx";
import { AppListSetting, SwitchSetting } from "./settings/config-rows.tsx";
import { timeAgo } from "./time-ago.ts";

/** 40 words a minute. */
const KEYSTROKES_PER_MINUTE = 200;

function Figure({ label, value }: { label: string; value: number }): VNode {
  return (
    <div class="card grow">
      <dt class="muted">{label}</dt>
      <dd>{value.toLocaleString("en")}</dd>
    </div>
  );
}

function UseTable({ items }: Pick<Statistics, "items">): VNode {
  return (
    <table>
      <thead>
        <tr>
          <th>Most used</th>
          <th>Uses</th>
          <th>Keystrokes saved</th>
          <th>Last used</th>
        </tr>
      </thead>
      <tbody>
        {items.map(({ key, sourceTitle, text, count, keystrokesSaved, lastUsed }) => (
          <tr>
            <td class="truncate">
              {key || sourceTitle} <span class="muted">{text ?? (key && sourceTitle)}</span>
            </td>
            <td>{count.toLocaleString("en")}</td>
            <td>{keystrokesSaved.toLocaleString("en")}</td>
            <td class="muted">{timeAgo(lastUsed)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function StatisticsPage(): VNode {
  const { value, error: loadError } = useHostState("statistics", null);
  const { uses = 0, keystrokesSaved = 0, items = [] } = value ?? {};
  const unlisted = items.reduce((rest, { count }) => rest - count, uses);
  const { error = loadError, run } = useAttempt();

  async function clear(): Promise<void> {
    const message = "The popup also forgets which items you use most.";
    if (await confirmLoss({ title: "Clear all statistics?", message, confirm: "Clear" })) {
      await run(call("clearStatistics", null));
    }
  }

  return (
    <div class="page">
      <div class="column">
        <div class="row">
          <h1 class="grow">Statistics</h1>
          <button class="danger" disabled={uses === 0} onClick={clear}>
            Clear all…
          </button>
        </div>
        {error && <Banner severity="error">{error}</Banner>}
        <dl class="figures">
          <Figure label="Expansions" value={uses} />
          <Figure label="Keystrokes saved" value={keystrokesSaved} />
          <Figure
            label="Minutes, at 40 words a minute"
            value={Math.round(keystrokesSaved / KEYSTROKES_PER_MINUTE)}
          />
        </dl>
        <Group title="Privacy">
          <SwitchSetting
            name="statistics"
            label="Keep statistics"
            description="They never leave this computer."
          />
          <SwitchSetting
            name="statistics_keep_text"
            label="Keep the expanded text"
            description="It may hold what you had copied or filled in."
          />
          <AppListSetting name="statistics_excluded_apps" label="Apps that are not counted" />
        </Group>
        {items.length > 0 ? (
          <UseTable items={items} />
        ) : (
          <div class="empty">
            <tabext-icon name="lucide:chart-no-axes-column" />
            <p>The snippets that you use will be listed here.</p>
          </div>
        )}
        {unlisted > 0 && (
          <p class="muted">
            The totals include {unlisted.toLocaleString("en")} more, of rarer items and of
            extensions that were removed.
          </p>
        )}
      </div>
    </div>
  );
}
