import { availableParallelism } from "node:os";
import { createUser } from "../support/home.ts";
import { drill, DRILL_SNIPPETS, runDrill } from "../support/x11/typist.ts";
import { APPS } from "../systems/wayland/support/apps.ts";
import { COMPOSITORS, startSession } from "../systems/wayland/support/session.ts";

const BATCH = 50;

async function soakIn(session, { kind, apps, count }, interval) {
  const batches = Math.ceil(count / BATCH / apps.length);
  const batch = drill(BATCH);
  let wrong = 0;
  for (const [name, open] of apps) {
    console.error(`${session.name}: ${name}`);
    const app = await open(session);
    for (let done = 0; done < batches; done += 1) {
      const text = await runDrill(session, app.view, batch, interval);
      if (text === batch.text) continue;
      wrong += 1;
      console.error(`Wrong:\n  wanted ${batch.text}\n  got    ${text}`);
    }
    await app.close();
  }
  const all = batches * apps.length;
  return {
    what: `${session.name}: ${all * BATCH} expansions in ${apps.length} ${kind} apps, a key every ${interval} ms, every core busy`,
    measured: `${wrong} of ${all} batches wrong`,
    target: "none",
    met: wrong === 0,
  };
}

async function soakOn(compositor, groups, interval) {
  const user = createUser({ "config.json": { snippets: DRILL_SNIPPETS } });
  const session = await startSession(compositor);
  try {
    await user.start({ env: session.env });
    for (let core = 0; core < availableParallelism(); core += 1) {
      session.launch(process.execPath, ["-e", "for (;;);"]);
    }
    const rows = [];
    for (const group of groups) rows.push(await soakIn(session, group, interval));
    return rows;
  } finally {
    await user.remove();
    await session.stop();
  }
}

/** On each compositor, expands in every app whose name matches, with `interval` ms between keys. */
export default async function soak(count = 2000, interval = 8, only = "") {
  const apps = Object.entries(APPS).filter(([name]) => new RegExp(only).test(name));
  const isX = ([name]) => /Xwayland|xterm/.test(name);
  const groups = [
    { kind: "Wayland", apps: apps.filter((app) => !isX(app)), count },
    { kind: "Xwayland", apps: apps.filter(isX), count: count / 5 },
  ].filter((group) => group.apps.length > 0);
  const rows = [];
  for (const compositor of COMPOSITORS)
    rows.push(...(await soakOn(compositor, groups, Number(interval))));
  return rows;
}
