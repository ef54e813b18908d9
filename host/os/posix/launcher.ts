// The script through which the desktop starts Tabext. Homebrew, nvm and their like put each release
// of Node in a folder of its own, so the script looks for one each time.
import { delimiter, dirname } from "node:path";
import { shellWord } from "../../base/quoting.ts";
import { readTextIfThere } from "../file-errors.ts";
import { ANOTHER_COPY } from "../os.ts";
import { buildPath } from "../paths.ts";
import { findProgram } from "../programs.ts";

const VERSION = /\d+\.\d+\.\d+(?:_\d+)?/;
const USUAL_NODES = ["/opt/homebrew/bin/node", "/usr/local/bin/node", "/usr/bin/node"];
const NOT_FOUND =
  'Tabext cannot start: it is gone, or no Node that it works on is left. Install it again, and run "tabext setup".';

export const TIED_TO_ONE_NODE = "It names one release of Node, so an upgrade breaks it.";

const TELL_USER = `echo "$message" >&2
notify-send Tabext "$message" 2>/dev/null ||
  osascript -e 'on run argv' -e 'display alert (item 1 of argv)' -e 'end run' "$message" 2>/dev/null`;

function rootLine(): string {
  return `installed=${shellWord(dirname(buildPath()))}`;
}

/** As words of a shell: this Node, those on the PATH, this one's other releases, and the usual. */
function nodesToTry(): string[] {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const onPath = folders.flatMap((folder) => findProgram("node", folder) ?? []);
  const otherReleases = process.execPath.split(VERSION).map(shellWord).join("*");
  const known = [process.execPath, ...onPath].map(shellWord);
  return [...new Set([...known, otherReleases, '"$(command -v node)"', ...USUAL_NODES])];
}

/** `prelude` is lines of shell code that run first. `entry` is the program, within Tabext. */
export function launcherScript(
  prelude: readonly string[] = [],
  entry = "host/cli/bin.mjs",
): string {
  return `# Written by "tabext setup".
${[...prelude, rootLine()].join("\n")}
for node in ${nodesToTry().join(" \\\n  ")}; do
  # A version manager keeps global packages beside each Node.
  for root in "$installed" "\${node%/bin/node}/lib/node_modules/tabext"; do
    if "$node" "$root/.scripts/isolated-vm/probe.mjs" >/dev/null 2>&1; then
      exec "$node" "$root/${entry}" "$@"
    fi
  done
done
message=${shellWord(NOT_FOUND)}
${TELL_USER}
exit 1
`;
}

/** Why the script at this path may not start this Tabext. */
export async function launcherFault(path: string): Promise<string | undefined> {
  const script = await readTextIfThere(path);
  if (script === undefined) return `${path} is missing.`;
  if (!script.includes("\ninstalled=")) return TIED_TO_ONE_NODE;
  return script.includes(`\n${rootLine()}\n`) ? undefined : ANOTHER_COPY;
}
