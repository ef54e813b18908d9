import { writeFiles } from "../../support/home.ts";
import { until } from "../../support/x11/waiting.ts";

export const US_LAYOUT = "xkb:us::eng";

const STARTS_IN_HANGUL = "[org/freedesktop/ibus/engine/hangul]\ninitial-input-mode='hangul'\n";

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
  return { use, env: { GTK_IM_MODULE: "ibus", QT_IM_MODULE: "ibus", XMODIFIERS: "@im=ibus" } };
}
