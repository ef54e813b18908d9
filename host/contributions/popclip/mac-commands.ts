/** `open`, `pbcopy` and `pbpaste` for Linux. They write down what was asked, and the host does it. */
import { TabextError } from "@tabext/sdk";
import { type FileHandle, mkdir, open, writeFile } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ACTION_LIMITS, type ActionTarget } from "../actions/target.ts";

const MAX_REQUESTS = 100;

/** A request is its kind and its value, each ended by a NUL. */
const COMMANDS = {
  open: String.raw`
while [ $# -gt 0 ]; do
  case $1 in
    -a|-b) [ $# -gt 1 ] && shift; target= ;;
    --args) break ;;
    -*) target= ;;
    /*|*:*) target=$1 ;;
    *) target=$PWD/$1 ;;
  esac
  [ -n "$target" ] && opened=1 && printf 'open\0%s\0' "$target" >> "$here/requests"
  shift
done
[ -n "$opened" ] || { echo "open: starting an app by its name needs macOS" >&2; exit 1; }`,
  pbcopy: String.raw`
tr -d '\0' > "$here/clipboard.new" && mv "$here/clipboard.new" "$here/clipboard"
{ printf 'copy\0'; cat "$here/clipboard"; printf '\0'; } >> "$here/requests"`,
  pbpaste: 'cat "$here/clipboard"',
};

/** Scripts also call them by the path that they have on a Mac. */
export const MAC_COMMAND_PATH = /\/usr\/bin\/(?=(open|pbcopy|pbpaste)\b)/g;

export class MacCommands {
  /** To put first on the script's PATH. */
  readonly programFolder: string;
  /** Opened before the script runs, so that it cannot put another file in its place. */
  readonly #requests: FileHandle;

  private constructor(programFolder: string, requests: FileHandle) {
    this.programFolder = programFolder;
    this.#requests = requests;
  }

  static async create(folder: string, clipboard: string): Promise<MacCommands> {
    const programFolder = join(folder, "bin");
    await mkdir(programFolder);
    await writeFile(join(folder, "clipboard"), clipboard);
    for (const [name, body] of Object.entries(COMMANDS)) {
      const script = `#!/bin/sh\nhere=\${0%/*}/..\n${body}\n`;
      await writeFile(join(programFolder, name), script, { mode: 0o700 });
    }
    return new MacCommands(programFolder, await open(join(folder, "requests"), "w+"));
  }

  /** A confined script may not open files: that would run a program of its choice outside. */
  async carryOut(target: ActionTarget, options: { opensFiles: boolean }): Promise<void> {
    for (const [, kind, value = ""] of await this.#readRequests()) {
      if (kind === "copy") {
        await target.copy({ text: value }, { silent: true });
        continue;
      }
      const url = isAbsolute(value) ? pathToFileURL(value).href : value;
      if (!options.opensFiles && (URL.parse(url)?.protocol ?? "file:") === "file:") {
        throw new TabextError("denied", "A confined script may open only URLs, not files.");
      }
      await target.effects.open(url);
    }
  }

  close(): Promise<void> {
    return this.#requests.close();
  }

  async #readRequests(): Promise<RegExpExecArray[]> {
    const fits = (await this.#requests.stat()).size <= ACTION_LIMITS.scriptOutputBytes;
    const written = fits ? await this.#requests.readFile("utf8") : "";
    const requests = [...written.matchAll(/(open|copy)\0([^\0]*)\0/gy)];
    if (fits && requests.length <= MAX_REQUESTS) return requests;
    const limit = `${MAX_REQUESTS} times, or with more than 16 MB`;
    throw new TabextError("limit", `The script called open or pbcopy more than ${limit}.`);
  }
}
