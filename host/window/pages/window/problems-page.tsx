import type { Problem } from "@tabext/sdk";
import type { VNode } from "preact";
import type { Overview } from "../../protocol/window.ts";
import { SEVERITY_ICONS } from "../../../panels/layout/theme.ts";
import { Group } from "./setting-row.tsx";

const MAX_LISTED = 200;

function placeOf({ file, line, column }: Problem): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function ProblemList({ problems }: Pick<Overview, "problems">): VNode {
  return (
    <Group>
      {problems.slice(0, MAX_LISTED).map((problem) => (
        <div class="setting">
          <tabext-icon
            class={`status ${problem.severity}`}
            name={SEVERITY_ICONS[problem.severity]}
          />
          <div class="grow">
            <p>
              <span class="visually-hidden">{problem.severity}: </span>
              {problem.message}
            </p>
            {problem.file && <code class="muted">{placeOf(problem)}</code>}
          </div>
          <span class="badge">{problem.from}</span>
        </div>
      ))}
      {problems.length > MAX_LISTED && (
        <p class="setting muted">
          And {problems.length - MAX_LISTED} more, which “tabext doctor” lists.
        </p>
      )}
    </Group>
  );
}

export function ProblemsPage({ overview: { problems } }: { overview: Overview }): VNode {
  return (
    <div class="page" tabIndex={0}>
      <h1>Problems</h1>
      {problems.length > 0 ? (
        <div class="column">
          <ProblemList problems={problems} />
        </div>
      ) : (
        <div class="empty">
          <tabext-icon name="lucide:circle-check" />
          <h2>All is well</h2>
          <p>A fault in your config or in an extension would show here.</p>
        </div>
      )}
    </div>
  );
}
