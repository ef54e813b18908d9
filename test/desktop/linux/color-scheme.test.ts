import { Message, Variant } from "@jellybrick/dbus-next";
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { ColorScheme } from "../../../host/desktop/linux/color-scheme.ts";
import { lacks } from "../../support/needs.ts";
import { BROKEN_SESSIONS, joinBus, testSession } from "../../support/session-bus.ts";

const PACKAGES = ["dbus", "libglib2.0-bin", "dconf-gsettings-backend", "gsettings-desktop-schemas"];
const [NO_PREFERENCE, DARK, LIGHT] = [0, 1, 2];

async function follow(env) {
  const scheme = new ColorScheme(env);
  const seen = [];
  scheme.changed.on(() => seen.push(scheme.isDark));
  onTestFinished(() => scheme.stop());
  await scheme.start();
  return { scheme, seen };
}

/** A real portal, once installed, would be started by the apps of every other test. */
async function startPortal(env, preference) {
  const { bus } = await joinBus(env.DBUS_SESSION_BUS_ADDRESS);
  bus.addMethodHandler((call) => {
    if (`${call.member} ${call.body}` !== "Read org.freedesktop.appearance,color-scheme") return;
    bus.send(Message.newMethodReturn(call, "v", [new Variant("v", new Variant("u", preference))]));
    return true;
  });
  await bus.requestName("org.freedesktop.portal.Desktop");
  return {
    quit: () => bus.disconnect(),
    prefer(value) {
      preference = value;
      const signal = ["org.freedesktop.portal.Settings", "SettingChanged", "ssv"];
      const body = ["org.freedesktop.appearance", "color-scheme", new Variant("u", value)];
      bus.send(Message.newSignal("/org/freedesktop/portal/desktop", ...signal, body));
    },
  };
}

function writeGtkSettings(folder, lines) {
  mkdirSync(join(folder, "gtk-3.0"), { recursive: true });
  writeFileSync(join(folder, "gtk-3.0/settings.ini"), `[Settings]\n${lines}\n`);
}

describe.skipIf(lacks(...PACKAGES))("the desktop's dark style", () => {
  test("follows the portal, also one that comes late, goes and comes back", async () => {
    const { env } = await testSession();
    const { seen } = await follow(env);
    const portal = await startPortal(env, DARK);
    await expect.poll(() => seen).toEqual([true]);
    portal.prefer(LIGHT);
    await expect.poll(() => seen).toEqual([true, false]);
    portal.quit();
    await startPortal(env, DARK);
    await expect.poll(() => seen).toEqual([true, false, true]);
  });

  test("is GTK's only while the portal has no preference", async () => {
    const { env, folder } = await testSession();
    writeGtkSettings(join(folder, ".config"), "gtk-theme-name=Arc-Dark");
    const portal = await startPortal(env, LIGHT);
    const { scheme } = await follow(env);
    expect(scheme.isDark).toBe(false);
    portal.prefer(NO_PREFERENCE);
    await expect.poll(() => scheme.isDark).toBe(true);
  });

  test("follows GSettings where there is no portal", async () => {
    const { env } = await testSession();
    const gsettings = (verb, ...value) => {
      const args = [verb, "org.gnome.desktop.interface", "color-scheme", ...value];
      return promisify(execFile)("gsettings", args, { env });
    };
    await gsettings("set", "prefer-dark");
    const { scheme } = await follow(env);
    expect(scheme.isDark).toBe(true);
    await gsettings("reset");
    await expect.poll(() => scheme.isDark).toBe(false);
  });

  test("follows the user's settings.ini, which overrides the system's", async () => {
    const { env, folder } = await testSession();
    writeGtkSettings(join(folder, "system"), "gtk-application-prefer-dark-theme = true");
    writeGtkSettings(join(folder, ".config"), "#gtk-application-prefer-dark-theme=0");
    const { scheme } = await follow({ ...env, XDG_CONFIG_DIRS: join(folder, "system") });
    expect(scheme.isDark).toBe(true);
    writeGtkSettings(join(folder, ".config"), "gtk-application-prefer-dark-theme=0");
    await expect.poll(() => scheme.isDark).toBe(false);
  });

  test("takes GTK_THEME before the theme in settings.ini, and a dark one before all", async () => {
    const { env, folder } = await testSession();
    writeGtkSettings(join(folder, ".config"), "gtk-theme-name=Adwaita-dark");
    expect((await follow({ ...env, GTK_THEME: "Adwaita" })).scheme.isDark).toBe(false);
    await startPortal(env, LIGHT);
    expect((await follow({ ...env, GTK_THEME: "Adwaita:dark" })).scheme.isDark).toBe(true);
  });

  test.each(Object.keys(BROKEN_SESSIONS))("is read from the files with %s", async (fault) => {
    const env = await BROKEN_SESSIONS[fault]();
    writeGtkSettings(join(env.HOME, ".config"), "gtk-application-prefer-dark-theme=1");
    expect((await follow(env)).seen).toEqual([true]);
  });
});
