import { join } from "node:path";
import { WAYLAND_ROOT } from "../../../../.scripts/debian-roots.mjs";
import { Connection } from "../../../../host/desktop/linux/dbus/connection.ts";
import { until } from "../../../support/x11/waiting.ts";
import { inRoot } from "./root.ts";

const REMOTE = "org.gnome.Mutter.RemoteDesktop";
const SHELL = ["org.gnome.Shell", "/org/gnome/Shell"];
const MAIN_BUTTON = 0x110;

/** Settings that the Shell and `tabext setup` share. `sources` are as GSettings has them. */
export async function provideGnomeSettings(
  { env, run },
  { layout = "us", sources = `[('xkb', '${layout}')]`, scale = 1 },
) {
  env.GSETTINGS_BACKEND = "keyfile";
  env.GSETTINGS_SCHEMA_DIR = join(WAYLAND_ROOT.path, "usr/share/glib-2.0/schemas");
  const settings = [
    ["org.gnome.shell", "welcome-dialog-last-shown-version", "'999'"],
    ["org.gnome.desktop.input-sources", "sources", sources],
    ["org.gnome.desktop.interface", "enable-animations", "false"],
    ["org.gnome.desktop.interface", "enable-hot-corners", "false"],
    ["org.gnome.desktop.interface", "scaling-factor", String(scale)],
  ];
  for (const setting of settings) await run("gsettings", ["set", ...setting]);
}

/** Mutter's remote desktop gives it the user's keys and mouse. */
export async function startGnome(programs, { size }) {
  const args = [
    "--headless",
    "--wayland",
    "--unsafe-mode",
    "--wayland-display",
    "gnome",
    "--virtual-monitor",
    `${size.width}x${size.height}`,
  ];
  const env = {
    DBUS_SYSTEM_BUS_ADDRESS: await programs.newBus(),
    XDG_CURRENT_DESKTOP: "GNOME",
    WAYLAND_DISPLAY: undefined,
    DISPLAY: undefined,
  };
  const child = programs.launch(...inRoot("gnome-shell", args), { env });
  const bus = Connection.toSession(programs.env);
  programs.onStop(() => bus.close());

  async function evaluate(code) {
    const [isDone, json] = (await bus.call(SHELL, "org.gnome.Shell.Eval", ["s", code])) ?? [];
    return isDone && json ? JSON.parse(json) : undefined;
  }
  await until(
    () =>
      evaluate("Main.layoutManager._startingUp === false && Boolean(Main.inputMethod._context)"),
    "GNOME Shell",
  );
  await until(
    () =>
      evaluate(
        "Main.overview.hide(), Main.messageTray.bannerBlocked = true, Main.modalCount === 0",
      ),
    "the overview to close",
  );

  const [path] = await bus.call(
    [REMOTE, "/org/gnome/Mutter/RemoteDesktop"],
    `${REMOTE}.CreateSession`,
  );
  const notify = (method, ...values) =>
    bus.call([REMOTE, path], `${REMOTE}.Session.${method}`, values.length > 0 ? values : undefined);
  await notify("Start");
  const device = {
    key: (code, isDown) => notify("NotifyKeyboardKeycode", "ub", code, isDown),
    button: (isDown) => notify("NotifyPointerButton", "ib", MAIN_BUTTON, isDown),
    async move(x, y) {
      const [fromX, fromY] = await evaluate("global.get_pointer()");
      await notify("NotifyPointerMotionRelative", "dd", x - fromX, y - fromY);
    },
  };
  // Each device appears with its first event.
  await device.move(size.width - 1, size.height - 1);
  for (const isDown of [true, false]) await device.key(42, isDown);

  const variables = await evaluate("imports.gi.GLib.get_environ()");
  const valueOf = (name) =>
    variables.find((line) => line.startsWith(`${name}=`)).slice(name.length + 1);
  return {
    child,
    device,
    evaluate,
    env: {
      WAYLAND_DISPLAY: "gnome",
      DISPLAY: valueOf("DISPLAY"),
      XAUTHORITY: valueOf("XAUTHORITY"),
      XDG_CURRENT_DESKTOP: "GNOME",
    },
    /** Without GDM there is no shield, but this is the mode that it puts the Shell in. Gives what ends it. */
    async lock() {
      await evaluate(`Main.sessionMode.pushMode("unlock-dialog");
        globalThis.lockEntry = new imports.gi.St.Entry();
        Main.uiGroup.add_child(lockEntry);
        globalThis.lockGrab = Main.pushModal(lockEntry), true`);
      return async (password) => {
        await until(async () => (await evaluate("lockEntry.text")) === password, "the password");
        await evaluate(`Main.popModal(lockGrab);
          lockEntry.destroy();
          Main.sessionMode.popMode("unlock-dialog"), true`);
      };
    },
    screenshot: (file) =>
      bus.call(
        ["org.gnome.Shell.Screenshot", "/org/gnome/Shell/Screenshot"],
        "org.gnome.Shell.Screenshot.Screenshot",
        ["bbs", false, false, file],
      ),
  };
}
