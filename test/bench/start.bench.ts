import { createUser } from "../support/home.ts";
import { processTree, pssMegabytes } from "../support/process-tree.ts";
import { startScreen } from "../support/x11.ts";
import { generateSnippets, percentile, timeOf } from "./library.ts";

/** Of the host and the sandbox. The windows' processes are still starting. */
function memoryOf(host) {
  const ofNode = processTree(host).filter(({ command }) => command.startsWith(process.execPath));
  return ofNode.reduce((total, { pid }) => total + pssMegabytes(pid), 0);
}

async function startWith(count, screen, runs) {
  const user = createUser({ "config.json": { snippets: generateSnippets(count) } });
  const [times, sizes] = [[], []];
  try {
    for (let run = 0; run < runs; run++) {
      let host;
      times.push(await timeOf(async () => (host = await user.start({ env: screen.env }))));
      sizes.push(memoryOf(host.child.pid));
      await host.stop();
    }
  } finally {
    await user.remove();
  }
  return { time: percentile(times, 0.5), memory: percentile(sizes, 0.5) };
}

async function coldExpand() {
  const user = createUser({ "config.json": { snippets: generateSnippets(20) } });
  const times = [];
  try {
    for (let run = 0; run < 15; run++) {
      times.push(
        await timeOf(async () => {
          if (!/^\d{4}-/.test(await user.output(["expand", ";;date"])))
            throw new Error("Wrong text");
        }),
      );
    }
  } finally {
    await user.remove();
  }
  return percentile(times, 0.5);
}

export default async function measure() {
  const screen = await startScreen();
  const seconds = (time) => `${(time / 1000).toFixed(2)} s`;
  try {
    const expand = await coldExpand();
    const [small, large] = [
      await startWith(10_000, screen, 5),
      await startWith(100_000, screen, 3),
    ];
    const [timeGrowth, memoryGrowth] = [large.time / small.time, large.memory / small.memory];
    return [
      {
        what: "`tabext expand ';;date'` from cold, median",
        measured: seconds(expand),
        target: "0.4 s",
        met: expand <= 400,
      },
      {
        what: "start to ready on X11 with 10,000 snippets, median",
        measured: seconds(small.time),
        target: "0.5 s",
        met: small.time <= 500,
      },
      {
        what: "the same with ten times the snippets",
        measured: `${timeGrowth.toFixed(1)} times the time, ${memoryGrowth.toFixed(1)} times the memory`,
        target: "10 times",
        met: timeGrowth <= 10 && memoryGrowth <= 10,
      },
    ];
  } finally {
    await screen.stop();
  }
}
