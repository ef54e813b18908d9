import { setTimeout as sleep } from "node:timers/promises";
import { within } from "../../host/base/time-limits.ts";
import { createUser } from "../support/home.ts";
import { startScreen, until } from "../support/x11.ts";
import { startAutoKey } from "../support/x11/autokey.ts";
import { KEY, openKeyboard } from "../support/x11/hardware.ts";

const ROUNDS = 21;
/** Both programs have finished with the clipboard by then. */
const REST_MS = 450;

const CASES = [
  { key: "short", abbreviation: "qqka", expand: "Thank you for your message.", target: 0.6 },
  {
    key: "long",
    abbreviation: "qqke",
    expand: "All is well here. ".repeat(112).slice(0, 2000),
    target: 1,
  },
];

function snippets(count) {
  const fillers = Array.from({ length: count - CASES.length }, (_, index) => ({
    key: `filler${index}`,
    abbreviation: `x${index}z`,
    expand: `Filler number ${index}`,
  }));
  return [
    ...CASES.map(({ key, abbreviation, expand }) => ({ key, abbreviation, expand })),
    ...fillers,
  ];
}

/** Gives the milliseconds from the last key to the text, or nothing if the text never stands. */
async function timeOnce({ screen, gtk, keyboard }, { abbreviation, expand }) {
  await gtk.setText("");
  // A paste has to save what another program has copied.
  await screen.copy(`copied at ${Date.now()}`);
  await screen.press("Home");
  const keycodes = Array.from(abbreviation, (letter) => KEY[letter]);
  const lastKey = keycodes.pop();
  const stood = gtk.call("timeOfText", "entry", expand);
  for (const keycode of keycodes) {
    await keyboard.tap(keycode);
    await sleep(40);
  }
  const pressed = Number(process.hrtime.bigint() / 1000n);
  await keyboard.tap(lastKey);
  const microseconds = await within(2000, stood);
  await sleep(REST_MS);
  return microseconds && (microseconds - pressed) / 1000;
}

async function prepareDesk(screen) {
  const desk = { screen, gtk: await screen.openGtk(), keyboard: await openKeyboard(screen) };
  for (const each of CASES) await until(() => timeOnce(desk, each), "a first expansion");
  return desk;
}

function median(times) {
  const sorted = times.filter(Boolean).sort((one, other) => one - other);
  return sorted[Math.floor(sorted.length / 2)] ?? Infinity;
}

function describe(times) {
  const failures = times.filter((time) => !time).length;
  return `${median(times).toFixed(1)} ms${failures > 0 ? `, ${failures} of ${ROUNDS} wrong` : ""}`;
}

/** Each program has a screen of its own, and they take turns, so that both meet the same load. */
export default async function benchTyping() {
  const user = createUser({ "config.json": { snippets: snippets(10_000) } });
  const screens = [await startScreen(), await startScreen()];
  try {
    await user.start({ env: screens[0].env });
    const ours = await prepareDesk(screens[0]);
    startAutoKey(screens[1], snippets(5));
    const peers = await prepareDesk(screens[1]);

    const rows = [];
    for (const each of CASES) {
      const [tabext, autokey] = [[], []];
      for (let round = 0; round < ROUNDS; round += 1) {
        tabext.push(await timeOnce(ours, each));
        autokey.push(await timeOnce(peers, each));
      }
      const ratio = median(tabext) / median(autokey);
      rows.push({
        what: `last key to ${each.expand.length} characters in a GTK field, 10,000 snippets, median`,
        measured: `${describe(tabext)} (${ratio.toFixed(2)} of AutoKey)`,
        peer: `AutoKey with 5: ${describe(autokey)}`,
        target: `${each.target.toFixed(1)} of AutoKey`,
        met: ratio > 0 && ratio <= each.target && tabext.every(Boolean),
      });
    }
    return rows;
  } finally {
    await user.remove();
    for (const screen of screens) await screen.stop();
  }
}
