import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { sourcePath } from "../../host/os/paths.ts";

const OF_THE_ROOT = ["usr", "etc", "var"];
const SHARED = ["/dev", "/proc", "/tmp"];
/** Each takes the place of the root's own, where it has one. */
const OF_THIS_MACHINE = ["/etc/passwd", "/etc/machine-id", "/sys"];

/** The options with which bubblewrap enters a Debian root, and sees the checkout from there. */
export function entering({ path: root }) {
  const links = readdirSync(root).filter((name) => /^(s?bin|lib(64)?)$/.test(name));
  const replaced = OF_THIS_MACHINE.filter((path) => existsSync(join(root, path)));
  return [
    ...OF_THE_ROOT.map((name) => ["--ro-bind", join(root, name), `/${name}`]),
    ...links.map((name) => ["--symlink", `usr/${name}`, `/${name}`]),
    ...SHARED.map((path) => ["--dev-bind", path, path]),
    ...[...replaced, sourcePath()].map((path) => ["--ro-bind-try", path, path]),
  ].flat();
}
