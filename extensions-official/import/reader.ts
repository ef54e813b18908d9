import { codeOf, type Problem, type Files } from "@tabext/sdk";
import * as v from "valibot";
import { findRepeatedJsonKeys } from "../../sdk/shared/syntax-faults.ts";
import { describeFault, Findings, type Remark } from "./findings.ts";
import { filesUnder } from "./folder.ts";
import {
  AlfredFile,
  readAlfredArchive,
  readAlfredSnippet,
  readCollection,
} from "./formats/alfred.ts";
import { AutoKeyFile, phraseTextPath, readAutoKey } from "./formats/autokey.ts";
import { readCsv } from "./formats/csv.ts";
import { type MatchFile, parseMatchFile } from "./formats/espanso/match-file.ts";
import { readMatches } from "./formats/espanso/matches.ts";
import { OldPreferences, readTextReplacements } from "./formats/macos.ts";
import { parseDirectives } from "./formats/psh.ts";
import { readRaycast } from "./formats/raycast.ts";
import { isTabType, readTabType } from "./formats/tabtype.ts";
import { readTextExpander, TextExpanderGroup } from "./formats/textexpander.ts";
import { isVsCode, readVsCode } from "./formats/vscode.ts";
import { BadFile, fileNameOf, folderOf, parseJson, stemOf, textOf } from "./reading/file.ts";
import { isBinaryPlist, parsePlist } from "./reading/plist.ts";
import type { Platform } from "./template/commands.ts";

const MAX_FILE_BYTES = 32 * 1024 * 1024;

const UNKNOWN_FORMAT =
  "It is none of the formats that can be imported: espanso, TextExpander, Raycast, Alfred, " +
  "AutoKey, VS Code, macOS Text Replacements, TabType, psh and CSV.";

type Syntax = "zip" | "plist" | "json" | "yaml" | "toml" | "csv";

const BY_ENDING: [RegExp, Syntax][] = [
  [/\.ya?ml$/i, "yaml"],
  [/\.(?:json|jsonc|code-snippets)$/i, "json"],
  [/\.(?:plist|textexpander)$/i, "plist"],
  [/\.toml$/i, "toml"],
  [/\.[ct]sv$/i, "csv"],
];

const BY_CONTENT: [RegExp, Syntax][] = [
  [/^\s*<(?:\?xml|!DOCTYPE plist|plist)/, "plist"],
  [/^\[(?:\[snippet\]\]|global\.ops)/m, "toml"],
  [/^(?:matches|global_vars|imports):/m, "yaml"],
  [/^\s*(?:[[{]\s*["{\]}/]|\/[/*])/, "json"],
  // A table starts with a short cell, and prose has a space after its comma.
  [/^(?:"[^"\n]{1,40}"|[^\s"\p{C}\ufffd]{1,40})[,;\t][^\s\p{C}]/u, "csv"],
];

/** Tells a file's syntax by its first bytes, else by its name's ending, else by its text. */
function detectSyntax(path: string, bytes: Uint8Array): Syntax | undefined {
  if (String.fromCharCode(...bytes.subarray(0, 3)) === "PK\x03") return "zip";
  if (isBinaryPlist(bytes)) return "plist";
  const named = BY_ENDING.find(([ending]) => ending.test(path));
  if (named) return named[1];
  const text = textOf(bytes);
  return BY_CONTENT.find(([pattern]) => pattern.test(text))?.[1];
}

/** Reads the paths of one import, each file once. */
export class Reader {
  readonly findings: Findings;
  /** The paths that were named, and that could not be read at all. */
  readonly failures: Remark[] = [];
  readonly #files: Files;
  readonly #seen = new Set<string>();
  readonly #matchFiles: MatchFile[] = [];

  constructor(files: Files, platform: Platform) {
    this.findings = new Findings(platform);
    this.#files = files;
  }

  async read(paths: readonly string[]): Promise<void> {
    for (const path of paths) {
      const fault = await this.#attempt(path, () => this.#readPath(path));
      if (fault) this.failures.push(fault);
    }
    // Last, since a match can use the global variables of any file.
    for (const file of this.#matchFiles) {
      readMatches(file, this.#matchFiles, this.findings);
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** A file that cannot be read is listed, and the others go on. */
  async #attempt(path: string, read: () => Promise<void>): Promise<Remark | undefined> {
    try {
      await read();
      return undefined;
    } catch (error) {
      if (codeOf(error) === "limit") throw error;
      const line = error instanceof BadFile && error.line ? `:${error.line}` : "";
      const fault = { name: path + line, reason: describeFault(error) };
      this.findings.skip(fault.name, fault.reason);
      return fault;
    }
  }

  async #readPath(path: string): Promise<void> {
    if ((await this.#files.stat(path))?.type !== "folder") return this.#readFile(path);
    const paths = await filesUnder(this.#files, path);
    if (paths.length === 0) throw new BadFile("The folder has no file that can be imported.");
    const isPrivate = (each: string): boolean => /\/_[^/]*\.ya?ml$/.test(each);
    for (const each of paths.filter((one) => !isPrivate(one))) {
      await this.#attempt(each, () => this.#readFile(each));
    }
    for (const each of paths.filter((one) => isPrivate(one) && !this.#seen.has(one))) {
      this.findings.skip(
        each,
        "espanso does not load a name that starts with _. Name it to import it.",
      );
    }
  }

  async #bytesOf(path: string): Promise<Uint8Array | undefined> {
    const info = await this.#files.stat(path);
    if (info && info.size > MAX_FILE_BYTES) throw new BadFile("It is larger than 32 MB.");
    return info && this.#files.readBytes(path);
  }

  async #readFile(path: string): Promise<void> {
    if (this.#seen.has(path)) return;
    this.#seen.add(path);
    const bytes = await this.#bytesOf(path);
    if (!bytes) throw new BadFile("There is no such file or folder.");
    if (bytes.length === 0) throw new BadFile("It is empty.");
    const settings = await this.#autoKeySettingsOf(path);
    if (settings) return this.#readFile(settings);

    switch (detectSyntax(path, bytes)) {
      case "zip":
        return readAlfredArchive(path, bytes, this.findings);
      case "plist":
        return this.#readPlist(path, parsePlist(bytes));
      case "json": {
        const text = textOf(bytes);
        await this.#readJson(path, parseJson(text) ?? []);
        return this.#listRepeats(path, findRepeatedJsonKeys(text));
      }
      case "yaml": {
        const file = parseMatchFile(path, textOf(bytes));
        this.#listRepeats(path, file.repeats);
        return this.#readMatchFile(file);
      }
      case "toml":
        return void this.findings.directiveFiles.push(parseDirectives(textOf(bytes)));
      case "csv":
        return readCsv(path, textOf(bytes), this.findings);
      default:
        throw new BadFile(UNKNOWN_FORMAT);
    }
  }

  /** The other tool does not see the first of the two either, but its user may want it. */
  #listRepeats(path: string, repeats: readonly Problem[]): void {
    for (const { line, message } of repeats) this.findings.skip(`${path}:${line}`, message);
  }

  async #autoKeySettingsOf(path: string): Promise<string | undefined> {
    if (!/\.(?:txt|py)$/.test(path)) return undefined;
    for (const name of [stemOf(path), `.${stemOf(path)}`]) {
      const settings = `${folderOf(path)}/${name}.json`;
      if (await this.#files.stat(settings)) return settings;
    }
    return undefined;
  }

  #readPlist(path: string, plist: unknown): void {
    if (v.is(TextExpanderGroup, plist)) return readTextExpander(path, plist, this.findings);
    const entries = v.is(OldPreferences, plist) ? plist.NSUserDictionaryReplacementItems : plist;
    if (!Array.isArray(entries)) throw new BadFile(UNKNOWN_FORMAT);
    readTextReplacements(entries, this.findings);
  }

  async #readJson(path: string, json: unknown): Promise<void> {
    if (Array.isArray(json)) return readRaycast(json, this.findings);
    if (typeof json !== "object" || json === null) throw new BadFile(UNKNOWN_FORMAT);
    if (v.is(AlfredFile, json)) {
      const folder = folderOf(path);
      const collection = readCollection(
        fileNameOf(folder),
        await this.#bytesOf(`${folder}/info.plist`),
      );
      return readAlfredSnippet(json.alfredsnippet, collection, this.findings);
    }
    if (v.is(AutoKeyFile, json)) {
      const bytes = await this.#bytesOf(phraseTextPath(path));
      return readAutoKey(path, json, bytes && textOf(bytes), this.findings);
    }
    if (isTabType(json)) return readTabType(path, json, this.findings);
    // VS Code starts each language's file with comments and no snippet.
    if (!isVsCode(json) && Object.keys(json).length > 0) throw new BadFile(UNKNOWN_FORMAT);
    readVsCode(path, json, this.findings);
  }

  async #readMatchFile(file: MatchFile): Promise<void> {
    this.#matchFiles.push(file);
    for (const written of file.imports) {
      const path = /^(\/|[a-z]:[\\/])/i.test(written)
        ? written
        : `${folderOf(file.path)}/${written}`;
      await this.#attempt(path, async () => {
        if (!/\.ya?ml$/i.test(path)) throw new BadFile("An espanso file can import only YAML.");
        await this.#readFile(await this.#files.resolve(path));
      });
    }
  }
}
