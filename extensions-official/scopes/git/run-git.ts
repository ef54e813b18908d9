import type { RunResult } from "@tabext/sdk";
import type { Scan } from "../listing.ts";

/** These read refs and settings. None opens the index, runs a hook or checks a signature. */
type ReadingCommand = "rev-parse" | "for-each-ref" | "config";

const TIMEOUT_MS = 10_000;

/** Options on the command line win over the repository's own config. */
const NO_HELPERS = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "core.hooksPath=/dev/null"];

const ENVIRONMENT = {
  // In a partial clone, a missing object starts a fetch by whatever command the config names.
  GIT_NO_LAZY_FETCH: "1",
  // Stops that fetch in older versions too, whatever `protocol.*.allow` says.
  GIT_ALLOW_PROTOCOL: "",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  LC_ALL: "C",
};

/** Runs git on a repository that may be a stranger's, so that none of its code runs. */
export function runGit(
  { tabext, root }: Scan,
  command: ReadingCommand,
  args: readonly string[],
): Promise<RunResult> {
  // `-C`, not `cwd`: with `.` in PATH, the project's own `git` would be found.
  return tabext.programs.run("git", [...NO_HELPERS, "-C", root, command, ...args], {
    env: ENVIRONMENT,
    timeout: TIMEOUT_MS,
  });
}
