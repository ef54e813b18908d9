import { PackageStore } from "../../host/install/store.ts";
import { installPackage } from "../../host/tasks/install.ts";
import { createUser } from "../support/home.ts";
import { processTree, pssMegabytes } from "../support/process-tree.ts";

const PACKAGES = 100;
const RUNS = 7;
const MAIN = `import { defineExtension } from "@tabext/sdk";
export default defineExtension(() => {});`;

async function installMany(user) {
  for (let index = 0; index < PACKAGES; index++) {
    const config = {
      name: `Package ${index}`,
      main: "main.ts",
      macros: [`macro${index}`],
      snippets: [{ key: `key${index}`, abbreviation: `!a${index}.`, expand: `{macro${index}}` }],
      actions: [{ title: `Search ${index}`, url: "https://example.com/?q=***" }],
    };
    const path = user.folder(`package-${index}`, { "Config.json": config, "main.ts": MAIN });
    await installPackage(new PackageStore(user.home), { path }, { consent: async () => true });
  }
}

async function measureStart(user) {
  const startedAt = performance.now();
  const host = await user.start();
  const time = performance.now() - startedAt;
  const memory = processTree(host.child.pid).reduce((sum, { pid }) => sum + pssMegabytes(pid), 0);
  await host.stop();
  return { time, memory };
}

function row(what, unit, samples) {
  const [without, withMany] = samples.map((values) => values.toSorted((a, b) => a - b)[RUNS >> 1]);
  const growth = (withMany / without - 1) * 100;
  return {
    what: `${what} with ${PACKAGES} unused extensions, median`,
    measured: `${growth.toFixed(1)}% more (${withMany.toFixed(0)} against ${without.toFixed(0)} ${unit})`,
    target: "under 10% more",
    met: growth < 10,
  };
}

export default async function benchPackages() {
  const users = [createUser(), createUser()];
  try {
    await installMany(users[1]);
    // The first start of each writes its config and fills its cache.
    for (const user of users) await measureStart(user);
    const runs = users.map(() => []);
    for (let run = 0; run < RUNS; run++) {
      for (const [index, user] of users.entries()) runs[index].push(await measureStart(user));
    }
    const samples = (key) => runs.map((each) => each.map((run) => run[key]));
    return [
      row("start to ready", "ms", samples("time")),
      row("memory at ready", "MB", samples("memory")),
    ];
  } finally {
    await Promise.all(users.map((user) => user.remove()));
  }
}
