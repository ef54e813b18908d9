import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "../../host/desktop/x11/connection.ts";
import { createUser } from "../support/home.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { startScreen } from "../support/x11.ts";
import { KEY, openKeyboard } from "../support/x11/hardware.ts";
import { percentile } from "./library.ts";
import { createPaintTimer } from "./paint-timer.ts";

const ROUNDS = 40;
const PAUSES = { count: 3, ms: 60_000 };
const [SEMICOLON, ESCAPE] = [47, 9];
const [BUTTON_PRESS, BUTTON_RELEASE] = [4, 5];

const WORDS = "cake cave key quay yak acre query peak meeting invoice review thanks".split(" ");
const snippetsOf = (length) =>
  Array.from({ length }, (_, n) => ({
    key: `${WORDS[n % 12]}${n}`,
    label: `${WORDS[(n * 5) % 11]} ${WORDS[(n * 3) % 7]}`,
    expand: `Snippet number ${n}`,
  }));
const ACTIONS = Array.from({ length: 200 }, (_, n) => ({
  title: `Action ${n}`,
  icon: `circle ${n}`,
  url: "https://example.com/?q=***",
  // As in a real collection, most are for some other kind of text.
  regex: n % 20 === 0 ? "\\w+" : `^kind${n}`,
})).with(1, { title: "Sleep", icon: "Z", url: "https://example.com/?q=***", regex: "z" });
/** They take turns, so that the bar never opens with the buttons that it had before. */
const SELECTIONS = ["some words to select", "zzz zzz zzz zzz zzz zzz"];

function timeRow(what, times, target) {
  const [median, p95] = [0.5, 0.95].map((share) => percentile(times, share));
  const measured = `${p95.toFixed(1)} ms (median ${median.toFixed(1)})`;
  return { what: `${what}, p95`, measured, target: `${target} ms`, met: p95 <= target };
}

async function timePopup({ screen, gtk, keyboard, timePaint }, pauses) {
  const close = async () => {
    await keyboard.tap(ESCAPE);
    await gtk.setText("");
    await screen.press("Home");
    await sleep(100);
  };
  // The first of these loads the icons, and teaches the host where this app's caret is.
  let popup;
  for (let round = 0; round < 3; round++) {
    await keyboard.tap(SEMICOLON, SEMICOLON);
    popup = await windowBounds(screen, "Tabext popup");
    await sleep(300);
    await close();
  }
  // Through the icon and the text of the first row.
  const strip = { left: popup.x + 8, top: popup.y + 68, width: 400 };
  const [opening, updating] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await keyboard.tap(SEMICOLON);
    await sleep(60);
    opening.push(await timePaint(strip, () => keyboard.tap(SEMICOLON)));
    for (const letter of ["cake", "key", "yak"][round % 3]) {
      updating.push(await timePaint(strip, () => keyboard.tap(KEY[letter])));
    }
    await close();
  }
  const afterPause = [];
  for (let round = 0; round < pauses; round++) {
    await sleep(PAUSES.ms);
    await keyboard.tap(SEMICOLON);
    await sleep(60);
    afterPause.push(await timePaint(strip, () => keyboard.tap(SEMICOLON)));
    await close();
  }
  return { opening, updating, afterPause };
}

async function benchBar({ screen, x, gtk, timePaint }) {
  const xtest = await x.extension("xtest");
  const button = (type) => (xtest.FakeInput(type, 1, 0, x.root, 0, 0), x.roundTrip());
  const field = await gtk.bounds("entry");
  const y = Math.round(field.y + field.height / 2);
  async function drag(text) {
    await screen.press("End");
    await gtk.setText(text);
    await screen.xdotool("mousemove", field.x + 10, y);
    await sleep(450);
    await button(BUTTON_PRESS);
    await screen.xdotool("mousemove", field.x + 60, y, "mousemove", field.x + 110, y);
    await sleep(50);
  }
  await drag(SELECTIONS[1]);
  await button(BUTTON_RELEASE);
  const bar = await windowBounds(screen, "Tabext bar");
  const strip = { left: bar.x + 8, top: bar.y + 18, width: bar.width - 16 };
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await drag(SELECTIONS[round % 2]);
    times.push(await timePaint(strip, () => button(BUTTON_RELEASE)));
  }
  await screen.press("End");
  return [timeRow("mouse up to a painted bar, 200 actions", times, 20)];
}

async function withDesk(snippetCount, measure) {
  const screen = await startScreen();
  const user = createUser({ "config.json": { snippets: snippetsOf(snippetCount) } });
  const x = await Connection.open(screen.env.DISPLAY);
  try {
    const actions = user.folder("Many.tabext", {
      "Config.json": { name: "Many", actions: ACTIONS },
    });
    await user.output(["install", actions, "--yes"]);
    await user.start({ env: screen.env });
    const desk = {
      screen,
      x,
      gtk: await screen.openGtk(),
      keyboard: await openKeyboard(screen),
      timePaint: await createPaintTimer(x),
    };
    return await measure(desk);
  } finally {
    x.close();
    await user.remove();
    await screen.stop();
  }
}

/** Times are from a real key or button event to the pixels in the X server. */
export default async function benchPainting(pauses = PAUSES.count) {
  const [usual, bar] = await withDesk(10_000, async (desk) => [
    await timePopup(desk, Number(pauses)),
    await benchBar(desk),
  ]);
  const large = await withDesk(100_000, (desk) => timePopup(desk, 0));
  return [
    timeRow("the trigger to a painted popup, 10,000 snippets", usual.opening, 12),
    {
      what: "the same after a pause of a minute, each time",
      measured: `${usual.afterPause.map((time) => time.toFixed(1)).join(", ")} ms`,
      target: "12 ms",
      met: usual.afterPause.every((time) => time <= 12),
    },
    timeRow("a key to an updated list, 10,000 snippets", usual.updating, 8),
    timeRow("a key to an updated list, 100,000 snippets", large.updating, 16),
    ...bar,
  ];
}
