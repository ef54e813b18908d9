import { WAYLAND_ROOT } from "../../../../.scripts/debian-roots.mjs";
import { entering } from "../../../support/debian-root.ts";

/** Gives the arguments with which bubblewrap runs a program of the compositors' root. */
export function inRoot(program, args = []) {
  // Tabext's launcher finds it on the PATH, when KWin starts the agent.
  const node = ["--ro-bind", process.execPath, "/node/node", "--setenv", "PATH", "/usr/bin:/node"];
  return ["bwrap", [...entering(WAYLAND_ROOT), ...node, program, ...args]];
}
