import { setTimeout as sleep } from "node:timers/promises";
import { within } from "../../host/base/time-limits.ts";
import { createUser } from "../support/home.ts";
import { startScreen, until } from "../support/x11.ts";
import { startAutoKey } from "../support/x11/autokey.ts";
import { KEY, openKeyboard } from "../support/x11/hardware.ts";

const ROUNDS = 21;
/** Both programs have finished with the clipboard by then. */
const REST_MS = 450;
const KEY_GAP_MS = 40;

const SHORT = { key: "short", abbreviation: "qqka", expand: "Thank you for your message." };
const LONG = {
  key: "long",
  abbreviation: "qqke",
  expand: "All is well here. ".repeat(112).slice(0, 2000),
};
/** Goes in as it would where a field cannot be edited through AT-SPI. */
const PASTED = { ...LONG, key: "pasted", abbreviation: "qqky", insert: "paste" };
const SNIPPETS = [SHORT, LONG, PASTED];

const WITH_TEXT = "another program's text on the clipboard";
const EMPTY = "an empty clipboard";

const CASES = [
  { snippet: SHORT, clipboard: WITH_TEXT, target: 0.5 },
  { snippet: LONG, clipboard: WITH_TEXT, target: 0.7 },
  { snippet: LONG, clipboard: EMPTY, target: 0.7 },
  { snippet: PASTED, clipboard: WITH_TEXT },
  // A key from another keyboard has every app load the keymap again, which holds AutoKey's paste up.
  { snippet: LONG, clipboard: WITH_TEXT, switchesKeyboards: true, target: 0.14 },
];

function snippets(count) {
  const fillers = Array.from({ length: count - SNIPPETS.length }, (_, index) => ({
    key: `filler${index}`,
    abbreviation: `x${index}z`,
    expand: `Filler number ${index}`,
  }));
  return [...SNIPPETS, ...fillers];
}

/** AutoKey leaves an empty text of its own behind a paste. That stays, since it is its best case. */
async function setUpClipboard({ screen, keyboard }, clipboard) {
  if (clipboard === WITH_TEXT) await screen.copy(`copied at ${Date.now()}`);
  else if (await screen.clipboard()) await keyboard.clearSelection("CLIPBOARD");
}

/** Gives the milliseconds from the last key to the text, or nothing if the text never stands. */
async function timeOnce(desk, { snippet, clipboard, switchesKeyboards }) {
  const { screen, gtk, keyboard } = desk;
  await gtk.setText("");
  await setUpClipboard(desk, clipboard);
  await (switchesKeyboards ? screen.press("Home") : keyboard.tap(KEY.home));
  await sleep(KEY_GAP_MS);
  const keycodes = Array.from(snippet.abbreviation, (letter) => KEY[letter]);
  const lastKey = keycodes.pop();
  const stood = gtk.call("timeOfText", "entry", snippet.expand);
  for (const keycode of keycodes) {
    await keyboard.tap(keycode);
    await sleep(KEY_GAP_MS);
  }
  const pressed = Number(process.hrtime.bigint() / 1000n);
  await keyboard.tap(lastKey);
  const microseconds = await within(2000, stood);
  await sleep(REST_MS);
  return microseconds && (microseconds - pressed) / 1000;
}

async function prepareDesk(screen) {
  return { screen, gtk: await screen.openGtk(), keyboard: await openKeyboard(screen) };
}

function median(times) {
  const sorted = times.filter(Boolean).sort((one, other) => one - other);
  return sorted[Math.floor(sorted.length / 2)] ?? Infinity;
}

function describe(times) {
  const failures = times.filter((time) => !time).length;
  return `${median(times).toFixed(1)} ms${failures > 0 ? `, ${failures} of ${ROUNDS} wrong` : ""}`;
}

function rowOf({ snippet, clipboard, switchesKeyboards, target }, tabext, autokey) {
  const ratio = median(tabext) / median(autokey);
  const way = snippet === PASTED ? "pasted into" : "in";
  const text = `${snippet.expand.length.toLocaleString("en")} characters ${way} a GTK field`;
  const moment = switchesKeyboards ? ", just after a change of keyboards" : "";
  return {
    what: `last key to ${text}, with ${clipboard}${moment}, 10,000 snippets, median`,
    measured: `${describe(tabext)} (${ratio.toFixed(2)} of AutoKey)`,
    peer: `AutoKey with 5: ${describe(autokey)}`,
    target: target ? `${target} of AutoKey` : "none wrong",
    met: ratio > 0 && ratio <= (target ?? Infinity) && tabext.every(Boolean),
  };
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
      await until(() => timeOnce(ours, each), "Tabext's first expansion");
      await until(() => timeOnce(peers, each), "AutoKey's first expansion");
      const [tabext, autokey] = [[], []];
      for (let round = 0; round < ROUNDS; round += 1) {
        tabext.push(await timeOnce(ours, each));
        autokey.push(await timeOnce(peers, each));
      }
      rows.push(rowOf(each, tabext, autokey));
    }
    return rows;
  } finally {
    await user.remove();
    for (const screen of screens) await screen.stop();
  }
}
