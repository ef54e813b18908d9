import { readdirSync } from "node:fs";
import { join } from "node:path";
import { WAYLAND_ROOT } from "../../../../.scripts/wayland-root.mjs";
import { sourcePath } from "../../../../host/os/paths.ts";

const OF_THE_ROOT = ["usr", "etc", "var"];

/** Gives the arguments with which bubblewrap runs a program of the Debian 13 root. */
export function inRoot(program, args = []) {
  const mounts = [
    ...OF_THE_ROOT.flatMap((name) => ["--ro-bind", join(WAYLAND_ROOT, name), `/${name}`]),
    ...readdirSync(WAYLAND_ROOT)
      .filter((name) => /^(s?bin|lib(64)?)$/.test(name))
      .flatMap((name) => ["--symlink", `usr/${name}`, `/${name}`]),
    ...["/etc/passwd", "/etc/machine-id"].flatMap((file) => ["--ro-bind-try", file, file]),
    ...["--dev-bind", "/dev", "/dev", "--bind", "/proc", "/proc", "--bind", "/tmp", "/tmp"],
    ...["--ro-bind", "/sys", "/sys"],
    ...["--ro-bind", sourcePath(), sourcePath()],
    // Tabext's launcher finds it on the PATH, when KWin starts the agent.
    ...["--ro-bind", process.execPath, "/node/node"],
    ...["--setenv", "PATH", "/usr/bin:/node"],
  ];
  return ["bwrap", [...mounts, program, ...args]];
}
