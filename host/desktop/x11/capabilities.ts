import { findProgram } from "../../os/programs.ts";
import type { Capability } from "../desktop.ts";

const UNDER_WAYLAND =
  "This is a Wayland session. Tabext sees and types only in apps that run under Xwayland: in " +
  "native Wayland apps there are no abbreviations, popup, bar or hotkeys. For all apps, choose " +
  "an X11 (Xorg) session at login.";

/** `problem` says why the X server cannot be used, if it cannot. */
export function describeKeys(env: NodeJS.ProcessEnv, problem: string | undefined): Capability {
  const name = "Keys and clipboard";
  const isWayland = Boolean(env["WAYLAND_DISPLAY"]) || env["XDG_SESSION_TYPE"] === "wayland";
  const problems = [problem, isWayland && UNDER_WAYLAND].filter(Boolean);
  if (problems.length > 0) return { name, works: false, detail: problems.join(" ") };
  return { name, works: true, detail: `In every app on the X server at ${env["DISPLAY"]}.` };
}

export const NO_OPENER = "xdg-open is missing. Run: sudo apt-get install xdg-utils";

export function describeLinks(env: NodeJS.ProcessEnv): Capability {
  const works = findProgram("xdg-open", env["PATH"]) !== undefined;
  return { name: "Opening links", works, detail: works ? "Through xdg-open." : NO_OPENER };
}
