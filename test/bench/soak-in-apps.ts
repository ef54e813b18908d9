import { availableParallelism } from "node:os";
import { drill, runDrill } from "../support/x11/typist.ts";

const BATCH = 50;

/** Types batches of expansions into each app, and gives a row of the table. */
export async function soakIn(session, { kind, apps, count }, interval) {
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
    await app.close?.();
  }
  const all = batches * apps.length;
  return {
    what: `${session.name}: ${all * BATCH} expansions in ${apps.length} ${kind} apps, a key every ${interval} ms, every core busy`,
    measured: `${wrong} of ${all} batches wrong`,
    target: "none",
    met: wrong === 0,
  };
}

export function keepEveryCoreBusy({ launch }) {
  for (let core = 0; core < availableParallelism(); core += 1) {
    launch(process.execPath, ["-e", "for (;;);"]);
  }
}
