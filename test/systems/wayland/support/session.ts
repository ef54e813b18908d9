import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { SYSTEMS_PACKAGES } from "../../../../.scripts/system-packages.mjs";
import { WAYLAND_ROOT } from "../../../../.scripts/debian-roots.mjs";
import { TABEXT, writeFiles } from "../../../support/home.ts";
import { lacks } from "../../../support/needs.ts";
import { startPrograms } from "../../../support/programs.ts";
import { provideGnomeSettings, startGnome } from "./gnome.ts";
import { provideKdeTools, startKWin } from "./kwin.ts";
import { inRoot } from "./root.ts";
import { startSway } from "./sway.ts";
import { handsOn } from "./typist.ts";

export const lacksWayland = lacks(...SYSTEMS_PACKAGES) || !WAYLAND_ROOT.isThere();

const STARTERS = { sway: startSway, KWin: startKWin, GNOME: startGnome };
/** `TABEXT_COMPOSITORS=sway,KWin` leaves the others out. */
export const COMPOSITORS = process.env.TABEXT_COMPOSITORS?.split(",") ?? Object.keys(STARTERS);

export const on = (...names) => COMPOSITORS.filter((name) => names.includes(name));

/** The agent of this session alone, where it is a process. */
export function agentOf({ folder }) {
  const has = (pid, file, text) => readFileSync(`/proc/${pid}/${file}`, "utf8").includes(text);
  return Number(
    readdirSync("/proc").find((pid) => {
      try {
        return (
          has(pid, "comm", "node") &&
          has(pid, "cmdline", "wayland-agent.js") &&
          has(pid, "environ", folder)
        );
      } catch {
        return false;
      }
    }),
  );
}

/**
 * A Wayland session of one's own. Unless `isSetUp` is false, its user has run `tabext setup` and
 * has logged in again where that is needed. Give `env` to a host, and stop the host first.
 */
export async function startSession(name, { isSetUp = true, homeFiles = {}, ...wishes } = {}) {
  const options = { size: { width: 1280, height: 800 }, ...wishes };
  const programs = startPrograms();
  const { env, folder } = programs;
  Object.assign(env, {
    HOME: folder,
    PATH: process.env.PATH,
    XDG_SESSION_TYPE: "wayland",
    GSK_RENDERER: "cairo",
  });
  writeFiles(folder, homeFiles);
  mkdirSync("/tmp/.X11-unix", { recursive: true, mode: 0o1777 });

  const session = {
    ...programs,
    name,
    /** In the units that apps count in. */
    height: Math.round(options.size.height / (options.scale ?? 1)),
    launchInRoot: (program, args, launchOptions) =>
      programs.launch(...inRoot(program, args), launchOptions),
    runInRoot: (program, args) => programs.run(...inRoot(program, args)),
    setUp: (...flags) =>
      programs.run(process.execPath, [TABEXT, "setup", "--no-autostart", ...flags]),
    /** Ends the compositor if it runs, and starts it. */
    async logIn() {
      const { child } = session;
      if (child) {
        process.kill(-child.pid, "SIGKILL");
        await new Promise((resolve) => child.on("close", resolve));
      }
      const { env: variables, device, ...compositor } = await STARTERS[name](programs, options);
      Object.assign(env, variables);
      Object.assign(session, compositor, handsOn(device));
    },
  };
  try {
    await programs.startBus();
    if (name === "GNOME") await provideGnomeSettings(programs, options);
    if (name === "KWin") provideKdeTools(programs);
    await session.logIn();
    if (isSetUp) await session.setUp();
    if (isSetUp && name === "GNOME") await session.logIn();
    return session;
  } catch (error) {
    await programs.stop();
    throw error;
  }
}
