import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "../../host/desktop/x11/connection.ts";
import { createUser } from "../support/home.ts";
import { processTree, pssMegabytes, wakeUps } from "../support/process-tree.ts";
import { windowBounds } from "../support/window-bounds.ts";
import { startScreen, until } from "../support/x11.ts";
import { KEY, openKeyboard } from "../support/x11/hardware.ts";
import { percentile } from "./library.ts";

const ROUNDS = 40;
/** A picture that stands for this long is the finished one. */
const STILL_MS = 150;
const GIVE_UP_MS = 3000;
/** WebKit collects its garbage for about 40 s after loading. */
const SETTLE_MS = 45_000;
const IDLE_MS = 20_000;
const [SEMICOLON, ESCAPE] = [47, 9];
const [BUTTON_PRESS, BUTTON_RELEASE, Z_PIXMAP] = [4, 5, 2];

const WORDS = "cake cave key quay yak acre query peak meeting invoice review thanks".split(" ");
const SNIPPETS = Array.from({ length: 10_000 }, (_, n) => ({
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
}));

/** Gives the milliseconds from `act` until a strip of the screen first looks as it ends up. */
async function timePaint(x, { left, top, width }, act) {
  const grab = async () =>
    (await x.ask((done) => x.client.GetImage(Z_PIXMAP, x.root, left, top, width, 2, -1, done)))
      .data;
  const before = await grab();
  const start = performance.now();
  await act();
  let last = { picture: before, at: Infinity };
  while (performance.now() < Math.min(last.at + STILL_MS, start + GIVE_UP_MS)) {
    const picture = await grab();
    if (!picture.equals(last.picture)) last = { picture, at: performance.now() };
    await sleep(1);
  }
  return last.at - start;
}

function timeRow(what, times, target) {
  const [median, p95] = [0.5, 0.95].map((share) => percentile(times, share));
  const measured = `${p95.toFixed(1)} ms (median ${median.toFixed(1)})`;
  return { what: `${what}, p95`, measured, target: `${target} ms`, met: p95 <= target };
}

async function benchPopup({ screen, x, gtk, keyboard }) {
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
    opening.push(await timePaint(x, strip, () => keyboard.tap(SEMICOLON)));
    for (const letter of ["cake", "key", "yak"][round % 3]) {
      updating.push(await timePaint(x, strip, () => keyboard.tap(KEY[letter])));
    }
    await close();
  }
  return [
    timeRow("the trigger to a painted popup, 10,000 snippets", opening, 30),
    timeRow("a key to an updated list, 10,000 snippets", updating, 16),
  ];
}

async function benchBar({ screen, x, gtk }) {
  const xtest = await x.extension("xtest");
  const button = (type) => (xtest.FakeInput(type, 1, 0, x.root, 0, 0), x.roundTrip());
  const field = await gtk.bounds("entry");
  const y = Math.round(field.y + field.height / 2);
  async function drag() {
    await screen.press("End");
    await gtk.setText("some words to select");
    await screen.xdotool("mousemove", field.x + 10, y);
    await sleep(450);
    await button(BUTTON_PRESS);
    await screen.xdotool("mousemove", field.x + 60, y, "mousemove", field.x + 110, y);
    await sleep(50);
  }
  await drag();
  await button(BUTTON_RELEASE);
  const bar = await windowBounds(screen, "Tabext bar");
  const strip = { left: bar.x + 8, top: bar.y + 18, width: bar.width - 16 };
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await drag();
    times.push(await timePaint(x, strip, () => button(BUTTON_RELEASE)));
  }
  await screen.press("End");
  return [timeRow("mouse up to a painted bar, 200 actions", times, 50)];
}

/** With no other app on the screen, since PSS shares a library's pages among all who use it. */
async function benchIdle(screen) {
  const user = createUser();
  try {
    const { child } = await user.start({ env: screen.env });
    await until(
      () => processTree(child.pid).some(({ command }) => /WebProcess/.test(command)),
      "the shell",
    );
    await sleep(SETTLE_MS);
    const all = processTree(child.pid);
    const core = all.filter(({ command }) => !/WebKit|shell\.js/.test(command));
    const sum = (processes, measure) =>
      processes.reduce((total, { pid }) => total + measure(pid), 0);
    const threads = () => all.flatMap(({ pid }) => wakeUps(pid));
    const before = new Map(threads());
    await sleep(IDLE_MS);
    const woken = threads().map(([thread, count]) => count - (before.get(thread) ?? 0));
    const rate = woken.reduce((total, count) => total + count) / (IDLE_MS / 1000);
    const memoryRow = (what, megabytes, target) => ({
      what,
      measured: `${megabytes.toFixed(0)} MB PSS`,
      target: `${target} MB`,
      met: megabytes <= target,
    });
    return [
      memoryRow(`idle, all ${all.length} processes, popup loaded`, sum(all, pssMegabytes), 330),
      memoryRow("idle, the host and the sandbox", sum(core, pssMegabytes), 130),
      {
        what: "idle, wake-ups of all threads",
        measured: `${rate.toFixed(1)} a second`,
        target: "no polling (under 1)",
        met: rate < 1,
      },
    ];
  } finally {
    await user.remove();
  }
}

async function benchPainting(screen) {
  const user = createUser({ "config.json": { snippets: SNIPPETS } });
  const x = await Connection.open(screen.env.DISPLAY);
  try {
    const actions = user.folder("Many.tabext", {
      "Config.json": { name: "Many", actions: ACTIONS },
    });
    await user.output(["install", actions, "--yes"]);
    await user.start({ env: screen.env });
    const desk = { screen, x, gtk: await screen.openGtk(), keyboard: await openKeyboard(screen) };
    return [...(await benchPopup(desk)), ...(await benchBar(desk))];
  } finally {
    x.close();
    await user.remove();
  }
}

/** Times are from a real key or button event to the pixels in the X server. */
export default async function benchWindows() {
  const screen = await startScreen();
  try {
    const idle = await benchIdle(screen);
    return [...(await benchPainting(screen)), ...idle];
  } finally {
    await screen.stop();
  }
}
