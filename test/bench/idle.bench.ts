import { setTimeout as sleep } from "node:timers/promises";
import { createUser } from "../support/home.ts";
import { processTree, pssMegabytes, wakeUps } from "../support/process-tree.ts";
import { startScreen, until } from "../support/x11.ts";

/** WebKit collects its garbage for about a minute after it has painted. */
const SETTLE_MS = 70_000;
const IDLE_MS = 20_000;

/** With no other app on the screen, since PSS shares a library's pages among all who use it. */
export default async function benchIdle() {
  const screen = await startScreen();
  const user = createUser();
  try {
    const { child } = await user.start({ env: screen.env });
    await until(
      () => processTree(child.pid).some(({ command }) => /WebProcess/.test(command)),
      "the shell",
    );
    await sleep(SETTLE_MS);
    const all = processTree(child.pid);
    const core = all.filter(({ command }) => !/WebKit|shell\.js/.test(command));
    const sum = (processes, measure) =>
      processes.reduce((total, { pid }) => total + measure(pid), 0);
    const threads = () => all.flatMap(({ pid }) => wakeUps(pid));
    const before = new Map(threads());
    await sleep(IDLE_MS);
    const woken = threads().map(([thread, count]) => count - (before.get(thread) ?? 0));
    const rate = woken.reduce((total, count) => total + count) / (IDLE_MS / 1000);
    const memoryRow = (what, megabytes, target) => ({
      what,
      measured: `${megabytes.toFixed(0)} MB PSS`,
      target: `${target} MB`,
      met: megabytes <= target,
    });
    return [
      memoryRow(`idle, all ${all.length} processes, popup loaded`, sum(all, pssMegabytes), 330),
      memoryRow("idle, the host and the sandbox", sum(core, pssMegabytes), 130),
      {
        what: "idle, wake-ups of all threads",
        measured: `${rate.toFixed(1)} a second`,
        target: "no polling (under 1)",
        met: rate < 1,
      },
    ];
  } finally {
    await user.remove();
    await screen.stop();
  }
}
