import { setTimeout as sleep } from "node:timers/promises";
import { within } from "../../host/base/time-limits.ts";
import { FIRST_KEYCODE } from "../../host/desktop/linux/keysyms.ts";
import { createUser } from "../support/home.ts";
import { pssMegabytes } from "../support/process-tree.ts";
import { startScreen } from "../support/x11.ts";
import { openKeyboard } from "../support/x11/hardware.ts";
import { openGtk } from "../systems/wayland/support/apps.ts";
import { inRoot } from "../systems/wayland/support/root.ts";
import { agentOf, COMPOSITORS, startSession } from "../systems/wayland/support/session.ts";
import { handsOn } from "../systems/wayland/support/typist.ts";

const ROUNDS = { key: 101, expansion: 41 };
const REST_MS = 60;
const SNIPPET = { key: "short", abbreviation: "qqka", expand: "Thank you for your message." };
const MOST_ADDED_MS = 2;
/** The same app on each desktop. On Wayland it paints before it answers, and sway tiles it large. */
const SMALL = { FIELDS_SMALL: "1" };

const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1];

/** Gives the median milliseconds from the last of these keys until the field holds the text. */
async function timeKeys({ call, type, press }, keys, text, rounds) {
  const times = [];
  for (let round = 0; round < rounds; round += 1) {
    await call("setText", "entry", "");
    await press("Home");
    await type(keys.slice(0, -1), 30);
    const stood = call("timeOfText", "entry", text);
    await sleep(REST_MS);
    const pressed = Number(process.hrtime.bigint() / 1000n);
    await type(keys.at(-1), 30);
    times.push((((await within(2000, stood)) ?? Infinity) - pressed) / 1000);
  }
  return median(times);
}

async function measure(user, env, desk) {
  const alone = await timeKeys(desk, "a", "a", ROUNDS.key);
  const host = await user.start({ env });
  const key = await timeKeys(desk, "a", "a", ROUNDS.key);
  const expansion = await timeKeys(desk, SNIPPET.abbreviation, SNIPPET.expand, ROUNDS.expansion);
  return { host, alone, key, expansion };
}

async function onX11(user) {
  const screen = await startScreen();
  try {
    const launchInRoot = (program, args, options) =>
      screen.launch(...inRoot(program, args), options);
    const { call } = await openGtk({ launchInRoot }, 3, SMALL);
    await call("focus", "entry");
    const keyboard = await openKeyboard(screen);
    const key = (code, isDown) => keyboard[isDown ? "down" : "up"](code + FIRST_KEYCODE);
    const { host, ...times } = await measure(user, screen.env, { call, ...handsOn({ key }) });
    await host.stop();
    return times;
  } finally {
    await screen.stop();
  }
}

async function rowsOn(compositor, user, x11) {
  const session = await startSession(compositor);
  try {
    const app = await openGtk(session, 3, SMALL);
    await app.entry.enter();
    const { host, alone, key, expansion } = await measure(user, session.env, {
      ...session,
      call: app.call,
    });
    const agent = agentOf(session);
    const memory = agent && {
      what: `${compositor}: the agent's process`,
      measured: `${pssMegabytes(agent).toFixed(0)} MB PSS`,
      target: "none set",
      met: true,
    };
    await host.stop();
    return [
      {
        what: `${compositor}: the delay added to an ordinary key, median`,
        measured: `${(key - alone).toFixed(2)} ms (${alone.toFixed(2)} without Tabext, ${key.toFixed(2)} with)`,
        target: `${MOST_ADDED_MS} ms`,
        met: key - alone < MOST_ADDED_MS,
      },
      {
        what: `${compositor}: last key to 27 characters in a GTK field, median`,
        measured: `${expansion.toFixed(1)} ms`,
        peer: `X11: ${x11.expansion.toFixed(1)} ms, of which a plain key takes ${x11.alone.toFixed(2)}`,
        target: "no slower than X11",
        met: expansion <= x11.expansion,
      },
      ...(memory ? [memory] : []),
    ];
  } finally {
    await session.stop();
  }
}

export default async function benchWayland() {
  const user = createUser({ "config.json": { snippets: [SNIPPET] } });
  try {
    const x11 = await onX11(user);
    const rows = [];
    for (const compositor of COMPOSITORS) rows.push(...(await rowsOn(compositor, user, x11)));
    return rows;
  } finally {
    await user.remove();
  }
}
