import { setTimeout as sleep } from "node:timers/promises";
import type { Manifest } from "../packages/package.ts";
import type { Extension } from "./extension.ts";
import type { Registry } from "./registry.ts";

/** A process that keeps dying must not be restarted in a tight loop. */
const REVIVE_AFTER_MS = 200;
/** How long a start waits for the extensions that are not `awaited`, once those are ready. */
const STRAGGLERS_MS = 1000;

/** Starts the code of those that ask to start at this moment. A failure is among the problems. */
export async function activate(
  extensions: readonly Extension[],
  moment: Manifest["activate"],
): Promise<void> {
  const due = extensions.filter((extension) => extension.package.manifest.activate === moment);
  await Promise.allSettled(due.map(({ code }) => code.start()));
}

/** Readies what each extension needs before a key is typed: now, when added, and after a stop. */
export async function keepAwake(
  registry: Registry,
  load: (extension: Extension) => Promise<void>,
): Promise<void> {
  async function attend(extension: Extension): Promise<void> {
    const wake = (): Promise<unknown> =>
      Promise.all([activate([extension], "start"), load(extension)]);
    extension.code.stopped.on(async () => {
      await sleep(REVIVE_AFTER_MS, undefined, { ref: false });
      if (!extension.code.isClosed) await wake();
    });
    await wake();
  }

  registry.added.on(attend);
  const waking = registry.extensions.map((each) => ({
    awaited: each.package.manifest.awaited,
    done: attend(each),
  }));
  await Promise.all(waking.filter(({ awaited }) => awaited).map(({ done }) => done));
  await Promise.race([
    Promise.all(waking.map(({ done }) => done)),
    sleep(STRAGGLERS_MS, undefined, { ref: false }),
  ]);
}
