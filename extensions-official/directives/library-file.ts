import {
  decodeText,
  messageOf,
  normalizeLineEnds,
  TabextError,
  type Problem,
  type Tabext,
} from "@tabext/sdk";
import { doubtAboutCodePage, findStrayByte } from "../../sdk/shared/encoding-faults.ts";
import { parseLibrary, type Library } from "./library.ts";

/** The first that exists is used alone. */
const USER_FILES = [
  "$TABEXT_HOME/snippets.toml",
  "~/.config/psh/snippets.toml",
  "$XDG_CONFIG_HOME/psh/snippets.toml",
];
const STARTER_FILE = "$PACKAGE/starter.toml";
const MAX_FILE_BYTES = 5_000_000;

/** The library in use, and what is wrong with its file. */
export interface LibraryState {
  /** The last good one. There is none when the file was broken from the start. */
  library: Library | undefined;
  /** Names the file, the line and the cause. */
  fault: string | undefined;
}

function parseBytes(bytes: Uint8Array): ReturnType<typeof parseLibrary> {
  const text = decodeText(bytes);
  const line = findStrayByte(bytes, text);
  if (line !== undefined) {
    const message = "This line has a byte that is not UTF-8, while the rest is.";
    return { problem: { severity: "error", message, line } };
  }
  const doubt = doubtAboutCodePage(bytes, text);
  if (doubt) return { problem: { ...doubt, severity: "error" } };
  return parseLibrary(normalizeLineEnds(text));
}

/** Finds, reads and watches `snippets.toml`. */
export class LibraryFile {
  readonly #tabext: Tabext;
  #state: Promise<LibraryState> | undefined;

  constructor(tabext: Tabext) {
    this.#tabext = tabext;
  }

  current(): Promise<LibraryState> {
    return this.#state ?? this.reload();
  }

  /** Reloads wait their turn, so the last save wins. */
  reload(): Promise<LibraryState> {
    const previous = this.#state;
    this.#state = (async () => {
      const lastGood = (await previous)?.library;
      const result = await this.#read();
      const problems = "problem" in result ? [result.problem] : [];
      await this.#tabext.ui.setProblems("library", problems);
      if ("library" in result) return { library: result.library, fault: undefined };
      const { file, line, message } = result.problem;
      return { library: lastGood, fault: `${file}${line ? `:${line}` : ""}: ${message}` };
    })();
    return this.#state;
  }

  /** Also notices a file that appears or goes. */
  async watch(listener: () => void): Promise<void> {
    await Promise.all(USER_FILES.map((path) => this.#tabext.files.watch(path, listener)));
  }

  async #read(): Promise<ReturnType<typeof parseLibrary>> {
    const { files } = this.#tabext;
    let path = STARTER_FILE;
    let problem: Problem;
    try {
      for (path of [...USER_FILES, STARTER_FILE]) {
        const info = await files.stat(path);
        if (info && info.size > MAX_FILE_BYTES) {
          throw new TabextError("limit", "The file is larger than 5 MB.");
        }
        if (info) break;
      }
      const result = parseBytes(await files.readBytes(path));
      if ("library" in result) return result;
      problem = result.problem;
    } catch (error) {
      problem = { severity: "error", message: messageOf(error) };
    }
    return { problem: { ...problem, file: await files.resolve(path).catch(() => path) } };
  }
}
