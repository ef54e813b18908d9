import { writeFiles } from "../../support/home.ts";
import { until } from "../../support/x11/waiting.ts";

export const US_LAYOUT = "xkb:us::eng";

const STARTS_IN_HANGUL = "[org/freedesktop/ibus/engine/hangul]\ninitial-input-mode='hangul'\n";

const KEY_EVENT =
  /sender=(\S+) .* serial=(\d+) .*InputContext; member=ProcessKeyEvent\n.*\n.*\n *uint32 (\d+)\n/g;
const RELEASED = 1 << 30;

/** Gives the function that counts the presses that apps have put to IBus, and it has answered. */
async function watchPresses(screen, ibus) {
  let log = "";
  const monitor = screen.launch("dbus-monitor", ["--address", (await ibus("address")).trim()]);
  monitor.stdout.on("data", (chunk) => (log += chunk));
  await until(async () => (await ibus("engine"), log.includes("method call")), "the IBus monitor");
  const isAnsweredPress = ([, app, serial, state]) =>
    !(state & RELEASED) && new RegExp(`destination=${app} \\S+ reply_serial=${serial}\n`).test(log);
  return () => [...log.matchAll(KEY_EVENT)].filter(isAnsweredPress).length;
}

/** Starts IBus. The apps that get its `env` use it. */
export async function startIBus(screen) {
  writeFiles(screen.folder, { ".config/glib-2.0/settings/keyfile": STARTS_IN_HANGUL });
  screen.launch("ibus-daemon", ["--panel=disable", "--xim"], {
    env: { GSETTINGS_BACKEND: "keyfile" },
  });
  const ibus = (...args) => screen.run("ibus", args).catch(() => "");
  const use = (engine) =>
    until(async () => {
      await ibus("engine", engine);
      return (await ibus("engine")).trim() === engine;
    }, `the IBus engine ${engine}`);
  await use(US_LAYOUT);

  let countPresses;
  async function answered(presses, send) {
    countPresses ??= await watchPresses(screen, ibus);
    const expected = countPresses() + presses;
    await send();
    await until(() => countPresses() >= expected, "IBus to answer");
  }

  // GTK 4 takes the next key while it waits for IBus, and so reverses what is typed during a stall
  // of 40 ms, with no Tabext too. Here each key waits until the one before has been answered.
  const keyboard = {
    async type(text, interval) {
      // Tab goes to the popup.
      for (const key of text)
        await answered(key === "\t" ? 0 : 1, () => screen.type(key, interval));
    },
    async press(...combos) {
      for (const combo of combos) {
        await answered(combo.split("+").length, () => screen.press(combo));
      }
    },
  };

  const env = { GTK_IM_MODULE: "ibus", QT_IM_MODULE: "ibus", XMODIFIERS: "@im=ibus" };
  return { use, keyboard, env };
}
