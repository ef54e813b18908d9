import { createUser } from "../support/home.ts";
import { DRILL_SNIPPETS } from "../support/x11/typist.ts";
import { APPS } from "../systems/wayland/support/apps.ts";
import { COMPOSITORS, startSession } from "../systems/wayland/support/session.ts";
import { keepEveryCoreBusy, soakIn } from "./soak-in-apps.ts";

async function soakOn(compositor, groups, interval) {
  const user = createUser({ "config.json": { snippets: DRILL_SNIPPETS } });
  const session = await startSession(compositor);
  try {
    await user.start({ env: session.env });
    keepEveryCoreBusy(session);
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
