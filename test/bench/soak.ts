import { createUser } from "../support/home.ts";
import { treeMegabytes } from "../support/process-tree.ts";
import { startScreen } from "../support/x11.ts";
import { drill, DRILL_SNIPPETS, openFields, runDrill } from "../support/x11/typist.ts";
import { APPS } from "../systems/apps/index.ts";
import { keepEveryCoreBusy } from "./soak-in-apps.ts";

const BATCH = 50;
const MAX_GROWTH = 0.1;

/** The heap rises and falls with each collection, so a stretch is judged by its low point. */
function memoryRow(samples) {
  const quarter = Math.ceil(samples.length / 4);
  const early = Math.min(...samples.slice(quarter, quarter * 2));
  const late = Math.min(...samples.slice(-quarter));
  return {
    what: "memory of all Tabext processes, second quarter of the soak and last",
    measured: `${early.toFixed(0)} MB, then ${late.toFixed(0)} MB PSS`,
    target: `under ${MAX_GROWTH * 100}% more`,
    met: Number.isFinite(early) && late < early * (1 + MAX_GROWTH),
  };
}

async function openAll(screen) {
  // Else every GTK app would find the IBus that one of them is to have.
  screen.env.GTK_IM_MODULE = "gtk-im-context-simple";
  const { fields } = await openFields(screen);
  for (const [name, open] of Object.entries(APPS)) fields[name] = await open(screen);
  return Object.entries(fields);
}

/** Expands in every kind of field in turn, with `interval` ms between keys. */
export default async function soak(count = 10_000, interval = 8) {
  const user = createUser({ "config.json": { snippets: DRILL_SNIPPETS } });
  const screen = await startScreen();
  try {
    const host = await user.start({ env: screen.env });
    const fields = await openAll(screen);
    keepEveryCoreBusy(screen);

    const samples = [];
    let wrong = 0;
    for (let done = 0; done < count; done += BATCH) {
      const [name, field] = fields[samples.length % fields.length];
      const batch = drill(Math.min(BATCH, count - done));
      const text = await runDrill(screen, field, batch, interval);
      if (text !== batch.text) {
        wrong += 1;
        console.error(`Wrong in ${name}:\n  wanted ${batch.text}\n  got    ${text}`);
      }
      samples.push(treeMegabytes(host.child.pid));
    }
    const exactness = {
      what: `${count} expansions in ${fields.length} fields, a key every ${interval} ms, every core busy`,
      measured: `${wrong} of ${samples.length} batches wrong`,
      target: "none",
      met: wrong === 0,
    };
    return [exactness, memoryRow(samples)];
  } finally {
    await user.remove();
    await screen.stop();
  }
}
