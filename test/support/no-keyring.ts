import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";

/** For a command's `env`. On a new screen, the real keyring would wait a minute to be unlocked. */
export function withoutKeyring(user) {
  const folder = user.folder("no-keyring", { "secret-tool": "#!/bin/sh\nexit 2\n" });
  chmodSync(join(folder, "secret-tool"), 0o755);
  return { PATH: folder + delimiter + process.env.PATH };
}
