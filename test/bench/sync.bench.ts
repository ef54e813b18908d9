import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { createUser } from "../support/home.ts";
import { processTree, pssMegabytes } from "../support/process-tree.ts";
import { timeOf, userWithLibrary } from "./library.ts";

const SAMPLE_MS = 200;

/** Has these users join one folder in turn, and gives the figures of each. */
async function joinInTurn(users) {
  const folder = join(users[0].root, "shared");
  const largestFile = () =>
    Math.max(...readdirSync(folder).map((name) => statSync(join(folder, name)).size));
  const joins = [];
  try {
    for (const user of users) {
      let memory = 0;
      const sampler = setInterval(() => {
        const others = processTree(process.pid).slice(1);
        memory = Math.max(
          memory,
          others.reduce((total, { pid }) => total + pssMegabytes(pid), 0),
        );
      }, SAMPLE_MS);
      const time = await timeOf(() => user.output(["sync", folder])).finally(() =>
        clearInterval(sampler),
      );
      joins.push({ time, memory, size: largestFile() / 1e6 });
    }
  } finally {
    await Promise.all(users.map((user) => user.remove()));
  }
  return joins;
}

async function timeFirstSync(count) {
  const [sender, receiver] = await joinInTurn([userWithLibrary(count), createUser()]);
  return (sender.time + receiver.time) / 1000;
}

export default async function benchmarkSync() {
  const [small, large] = [await timeFirstSync(10_000), await timeFirstSync(100_000)];
  const joins = await joinInTurn([1, 2, 3, 4].map(() => userWithLibrary(100_000)));
  const listed = (name) => joins.map((each) => each[name].toFixed(0)).join(", ");
  return [
    {
      what: "a first sync of 10,000 and of 100,000 snippets",
      measured: `${small.toFixed(1)} and ${large.toFixed(1)} s`,
      target: "ten times at most",
      met: large <= small * 10,
    },
    {
      what: "four devices join with the same 100,000 snippets: file; peak memory",
      measured: `${listed("size")} MB; ${listed("memory")} MB PSS`,
      target: "no larger file",
      met: joins.at(-1).size <= joins[0].size * 1.01,
    },
  ];
}
