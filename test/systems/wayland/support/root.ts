import { readdirSync } from "node:fs";
import { join } from "node:path";
import { WAYLAND_ROOT } from "../../../../.scripts/wayland-root.mjs";
import { sourcePath } from "../../../../host/os/paths.ts";

const OF_THE_ROOT = ["usr", "etc", "var"];

/** Gives the arguments with which bubblewrap runs a program of the Debian 13 root. */
export function inRoot(program, args = []) {
  const links = readdirSync(WAYLAND_ROOT).filter((name) => /^(s?bin|lib(64)?)$/.test(name));
  const options = [
    ...OF_THE_ROOT.map((name) => ["--ro-bind", join(WAYLAND_ROOT, name), `/${name}`]),
    ...links.map((name) => ["--symlink", `usr/${name}`, `/${name}`]),
    ...["/dev", "/proc", "/tmp"].map((path) => ["--dev-bind", path, path]),
    ...["/etc/passwd", "/etc/machine-id", "/sys", sourcePath()].map((path) => [
      "--ro-bind-try",
      path,
      path,
    ]),
    // Tabext's launcher finds it on the PATH, when KWin starts the agent.
    ["--ro-bind", process.execPath, "/node/node"],
    ["--setenv", "PATH", "/usr/bin:/node"],
  ];
  return ["bwrap", [...options.flat(), program, ...args]];
}
