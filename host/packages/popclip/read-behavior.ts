import { decodeText } from "@tabext/sdk";
import { spellKeyEntry } from "../../../sdk/popclip/format/keys.ts";
import { DEFAULT_SHELL } from "../../os/shells/shells.ts";
import type { AppleScriptBehavior, Behavior, Script, ShellBehavior } from "../action.ts";
import { findFile } from "../files/paths.ts";
import { isDictionary, type Reporter } from "../manifest/document.ts";
import type { PackageFiles } from "../package.ts";
import type { PackageFormat } from "../snippet/marker.ts";
import type { Fields } from "./fields.ts";

/** From this build on, a script that names no interpreter must end in `.sh`. */
const STRICT_INTERPRETER_BUILD = 4035;

/** What is known of a package by the time its actions are read. */
export interface ReadContext extends Reporter {
  format: PackageFormat;
  name: string;
  identifier: string;
  main: string | undefined;
  files: PackageFiles;
}

export interface PackageContext extends Pick<ReadContext, "format" | "name" | "main" | "files"> {
  popclipVersion: number | undefined;
}

type Reader = (fields: Fields, key: string, context: PackageContext) => Behavior;

export function readFile(fields: Fields, key: string, context: PackageContext): string {
  const written = fields.text(key) ?? "";
  const file = findFile(context.files, written);
  return file ?? fields.fail(key, `The file "${written}" is not in the package.`);
}

function readScript(fields: Fields, key: string, context: PackageContext): Script {
  if (key.endsWith(" file")) return { file: readFile(fields, key, context) };
  return { source: fields.text(key) ?? "" };
}

function spellKey(entry: unknown): string {
  if (typeof entry === "string" || typeof entry === "number") return spellKeyEntry(entry);
  if (!isDictionary(entry)) throw new Error("A key combo must be a string, such as: command b");
  const key = entry["key code"] === undefined ? entry["key char"] : Number(entry["key code"]);
  if (typeof key !== "string" && typeof key !== "number") {
    throw new Error('A key dictionary needs "key char" or "key code".');
  }
  return spellKeyEntry(key, Number(entry["modifiers"] ?? 0));
}

const readKeys: Reader = (fields, key) => ({
  type: "keys",
  entries: fields.parse(key, () => fields.list(key).map(spellKey)),
});

/** The words of a `#!` line, less the `env` that only looks the program up. */
function shebangOf(text: string): string[] | undefined {
  const line = /^#!(.+)/.exec(text)?.[1];
  return line
    ?.trim()
    .replace(/^\S*\/env\s+(-S\s+)?/, "")
    .split(/\s+/);
}

function impliedInterpreter(script: Script, context: PackageContext): string[] | undefined {
  // PopClip's scripts are all written for a Mac.
  const isForSh = context.format === "popclip" || DEFAULT_SHELL === "sh";
  if ("source" in script) return shebangOf(script.source) ?? [isForSh ? "/bin/sh" : DEFAULT_SHELL];
  const { content = new Uint8Array(), executable } = context.files.get(script.file) ?? {};
  const shebang = shebangOf(decodeText(content.subarray(0, 256)));
  const isOld = (context.popclipVersion ?? Infinity) < STRICT_INTERPRETER_BUILD;
  if (shebang && (executable || context.format === "tabext")) return shebang;
  if (/\.sh$/i.test(script.file) || isOld) return ["/bin/sh"];
  // A run bit is easily lost on the way here, and the script says what it needs.
  if (shebang) return shebang;
  if (/\.ps1$/i.test(script.file)) return ["powershell"];
  return /\.(cmd|bat)$/i.test(script.file) ? ["cmd"] : undefined;
}

export function readShell(
  fields: Fields,
  key: string,
  context: PackageContext,
  interpreterKey = "interpreter",
): ShellBehavior {
  const script = readScript(fields, key, context);
  const named = fields.text(interpreterKey);
  const interpreter =
    (named ? [named] : impliedInterpreter(script, context)) ??
    fields.fail(
      key,
      'The script needs an "interpreter", a #! line, or a name that ends in .sh, .ps1 or .cmd.',
    );
  const expectsMac = context.format === "popclip";
  return { type: "shell", script, interpreter, stdin: fields.text("stdin"), expectsMac };
}

function readAppleScript(
  fields: Fields,
  key: string,
  context: PackageContext,
): AppleScriptBehavior {
  const [call] = fields.children("applescript call");
  const script =
    call && key === "applescript call"
      ? { file: readFile(call, "file", context) }
      : readScript(fields, key, context);
  const handler = call?.text("handler");
  const parameters = call?.texts("parameters") ?? [];
  return { type: "applescript", script, call: handler ? { handler, parameters } : undefined };
}

const readJavaScript: Reader = (fields, key, context) => ({
  type: "code",
  handler: `script:${fields.path.join("/")}`,
  script: readScript(fields, key, context),
});

/** The key that is present decides an action's type. */
const READERS: Record<string, Reader> = {
  url: (fields) => ({
    type: "url",
    template: fields.text("url") ?? "",
    cleanQuery: fields.flag("clean query"),
    spacesAsPlus: fields.flag("spaces as plus"),
  }),
  "key combo": readKeys,
  "key combos": readKeys,
  "shell script": readShell,
  "shell script file": readShell,
  javascript: readJavaScript,
  "javascript file": readJavaScript,
  applescript: readAppleScript,
  "applescript file": readAppleScript,
  "applescript call": readAppleScript,
  "service name": (fields, key) => ({ type: "service", name: fields.text(key) ?? "" }),
  "shortcut name": (fields, key) => ({ type: "shortcut", name: fields.text(key) ?? "" }),
};

/** An action's own type wins over one at the top level. */
export function readBehavior(fields: Fields, context: PackageContext): Behavior | undefined {
  const keys = Object.keys(READERS).filter((key) => (fields.get(key) ?? false) !== false);
  // A call only says how to run a script, which may be named at the top level.
  const isOwn = (key: string): boolean => key in fields.own && key !== "applescript call";
  const key = keys.find(isOwn) ?? keys[0];
  if (key) return READERS[key]?.(fields, key, context);
  const identifier = fields.path.length > 0 ? fields.text("identifier") : undefined;
  const isRegistered = identifier && context.main && !fields.own["submenu"];
  return isRegistered ? { type: "code", handler: identifier } : undefined;
}
