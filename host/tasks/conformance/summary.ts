import { basename } from "node:path";
import type { Finding } from "./examine.ts";
import type { Trial } from "./try-actions.ts";

export interface Summary {
  packages: number;
  loaded: number;
  runHere: number;
  /** Packages by what keeps them from running here. */
  obstacles: Record<string, number>;
  /** Packages whose JavaScript was loaded but not run. */
  online: number;
  /** By type of action, then by outcome. */
  offlineActions: Record<string, Partial<Record<Trial["outcome"], number>>>;
}

function countEach(names: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([, one], [, other]) => other - one));
}

export function summarize(findings: readonly Finding[]): Summary {
  const loaded = findings.filter(({ loadError }) => loadError === undefined);
  const trials = findings.flatMap((finding) => finding.trials);
  const outcomesOf = (type: string): Record<string, number> =>
    countEach(trials.filter((trial) => trial.type === type).map(({ outcome }) => outcome));
  const types = Object.keys(countEach(trials.map(({ type }) => type)));
  return {
    packages: findings.length,
    loaded: loaded.length,
    runHere: loaded.filter(({ obstacle }) => !obstacle).length,
    obstacles: countEach(loaded.flatMap(({ obstacle }) => obstacle ?? [])),
    online: loaded.filter(({ online }) => online).length,
    offlineActions: Object.fromEntries(types.map((type) => [type, outcomesOf(type)])),
  };
}

function describeTrial(path: string, { title, text, fitted, effects, error }: Trial): string {
  const done = effects.map(({ type, value }) => `${type} ${JSON.stringify(value)}`).join(", ");
  const input = `${JSON.stringify(text)}${fitted ? "" : " (forced)"}`;
  return `  ${basename(path)}, "${title}" on ${input}: ${(error ?? done) || "no effect"}`;
}

/** With `outputs`, it also lists what each action that ran did. */
export function describeFindings(
  findings: readonly Finding[],
  options: { outputs: boolean },
): string {
  const { packages, loaded, runHere, obstacles, online, offlineActions } = summarize(findings);
  const actionLines = Object.entries(offlineActions).flatMap(([type, outcomes]) => {
    const total = Object.values(outcomes).reduce((sum, count) => sum + count);
    const isListed = (trial: Trial): boolean =>
      trial.type === type && (options.outputs || trial.outcome !== "ran");
    return [
      `${outcomes.ran ?? 0} of ${total} offline ${type} actions ran without error.`,
      ...findings.flatMap(({ path, trials }) =>
        trials.filter(isListed).map((trial) => describeTrial(path, trial)),
      ),
    ];
  });
  return [
    `${loaded} of ${packages} packages load.`,
    ...findings.flatMap(({ path, loadError }) =>
      loadError ? `  ${basename(path)}: ${loadError}` : [],
    ),
    `${runHere} of ${loaded} can run on this system.`,
    ...Object.entries(obstacles).map(([cause, count]) => `  ${count}: ${cause}`),
    ...actionLines,
    `Not run: shell scripts, and the JavaScript of ${online} packages that need the network or an account.`,
  ].join("\n");
}
