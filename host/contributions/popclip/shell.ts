import {
  decodeText,
  normalizeLineEnds,
  type RunResult,
  type ShellName,
  TabextError,
} from "@tabext/sdk";
import { writeFile } from "node:fs/promises";
import { basename, delimiter, join } from "node:path";
import { os } from "../../os/current.ts";
import { runProgram } from "../../os/programs.ts";
import { withScratchFolder } from "../../os/scratch-folder.ts";
import { DEFAULT_SHELL, mountsFor, withScript } from "../../os/shells/shells.ts";
import type { ShellBehavior } from "../../packages/action.ts";
import type { PackageFiles } from "../../packages/package.ts";
import { findInterpreter, interpreterName } from "../../packages/runs-here.ts";
import { type ConfinedRunOptions, runConfined } from "../../permissions/confine.ts";
import type { PathContext } from "../../permissions/files/paths.ts";
import { hasPermission } from "../../permissions/permission.ts";
import { ACTION_LIMITS, type ActionRun } from "../actions/target.ts";
import { MAC_COMMAND_PATH, MacCommands } from "./mac-commands.ts";
import { variableNamed } from "./variables.ts";

/** Linux refuses to start a program that has a longer variable, and Windows cannot read one. */
const MAX_VARIABLE_BYTES = os.name === "windows" ? 32_000 : 131_000;
const SETTINGS_EXIT_CODE = 2;
const SHOWN_ERROR_CHARACTERS = 500;

/** A variable that is too long is left empty, unless the script would miss it. */
function toEnvironment(
  variables: ReadonlyMap<string, string>,
  source: string,
): Record<string, string> {
  const entries = [...variables].flatMap(([words, value]) => {
    const name = `POPCLIP_${words.toUpperCase().replace(/[ =]/g, "_")}`;
    const fits = Buffer.byteLength(value) <= MAX_VARIABLE_BYTES;
    if (!fits && source.includes(name)) {
      const limit = `${MAX_VARIABLE_BYTES.toLocaleString("en")} bytes that a variable can hold`;
      throw new TabextError(
        "limit",
        `${name} is longer than the ${limit}. A script can take more through "stdin".`,
      );
    }
    // A shell cannot read a variable whose name has a hyphen.
    const spellings = [name, name.replaceAll("-", "_")];
    return spellings.map((each) => [each, fits ? value.replaceAll("\0", "") : ""]);
  });
  return Object.fromEntries(entries);
}

function outputOf({ exitCode, stdout, stderr }: RunResult): string {
  if (exitCode === 0) return stdout;
  const said = stderr.trim().slice(-SHOWN_ERROR_CHARACTERS);
  const isSettings = exitCode === SETTINGS_EXIT_CODE;
  const what = isSettings ? "The script asks you to check its options" : "The script failed";
  throw new TabextError(
    isSettings ? "settings" : "failed",
    `${what} (exit code ${exitCode})${said ? `: ${said}` : "."}`,
  );
}

/** The script as written, and as it can run here: in UTF-8, with LF, and finding our `open`. */
function readSource(
  { script }: ShellBehavior,
  files: PackageFiles,
): { source: string; isAsSaved: boolean } {
  const saved = Buffer.from(
    "source" in script ? script.source : (files.get(script.file)?.content ?? ""),
  );
  const text = normalizeLineEnds(decodeText(saved));
  const source = os.hasMacPrograms ? text : text.replace(MAC_COMMAND_PATH, "");
  return { source, isAsSaved: saved.equals(Buffer.from(source)) };
}

function mentions(files: PackageFiles, word: string): boolean {
  return [...files.values()].some(({ content }) => Buffer.from(content).includes(word));
}

/** These need a start of their own. Off Windows, pwsh is an interpreter like any other. */
function windowsShellOf(behavior: ShellBehavior): ShellName | undefined {
  const name = interpreterName(behavior)
    .toLowerCase()
    .replace(/\.exe$/, "");
  if (name === "powershell" || name === "cmd") return name;
  return name === "pwsh" && DEFAULT_SHELL !== "sh" ? name : undefined;
}

/** Runs a shell script, and gives what it prints. The selection reaches it only as data. */
export async function runShell(
  behavior: ShellBehavior,
  variables: ReadonlyMap<string, string>,
  { offer: { extension }, target, signal }: ActionRun,
  paths: PathContext,
): Promise<string> {
  const { folder } = extension.package;
  const isConfined = !hasPermission(extension.permissions(), "programs:*");
  const files = await extension.package.readFiles();
  const { source, isAsSaved } = readSource(behavior, files);
  const searchPath = await os.searchPath();
  const args = behavior.interpreter.slice(1);
  const program = findInterpreter(behavior, searchPath);
  if (!program) {
    const name = interpreterName(behavior).toLowerCase();
    throw new TabextError("unavailable", `The script needs ${name}, which is not installed.`);
  }
  const variablesOfScript = toEnvironment(variables, source);
  const stdin = variableNamed(variables, behavior.stdin ?? "");

  function start(path: string, words: string[], more: ConfinedRunOptions): Promise<RunResult> {
    const options = {
      name: "The script",
      cwd: folder,
      stdin,
      timeout: ACTION_LIMITS.scriptSeconds * 1000,
      maxOutput: ACTION_LIMITS.scriptOutputBytes,
      signal,
      ...more,
      env: { ...(isConfined ? {} : process.env), ...variablesOfScript, ...more.env },
    };
    return isConfined
      ? runConfined(extension, paths, path, words, options)
      : runProgram(path, words, options);
  }

  const shell = windowsShellOf(behavior);
  if (shell) {
    const result = await withScript(shell, source, variablesOfScript, (call) =>
      start(call.program, call.args, { env: call.env, extraMounts: mountsFor(call) }),
    );
    // These shells end all that they print with a line break, and have no printf to avoid it.
    return outputOf(result).replace(/\n$/, "");
  }

  const mayPaste = !isConfined || hasPermission(extension.permissions(), "clipboard");
  const clipboard =
    mayPaste && mentions(files, "pbpaste") ? (await target.frontend.readClipboard()).text : "";

  return withScratchFolder(async (scratch) => {
    const { script } = behavior;
    // An inline script that wants input cannot itself arrive through stdin.
    const isPiped = "source" in script && behavior.stdin === undefined;
    if ("file" in script && isAsSaved) args.push(join(folder, script.file));
    else if (!isPiped) {
      const copy = join(scratch, `script-${"file" in script ? basename(script.file) : "inline"}`);
      await writeFile(copy, source);
      args.push(copy);
    }
    const commands = await MacCommands.create(scratch, clipboard);
    const PATH = os.hasMacPrograms ? searchPath : commands.programFolder + delimiter + searchPath;
    try {
      const result = await start(program, args, {
        env: { PATH },
        stdin: isPiped ? source : stdin,
        extraMounts: [{ path: scratch, as: "write" }],
      });
      await commands.carryOut(target, { opensFiles: !isConfined });
      return outputOf(result);
    } finally {
      await commands.close();
    }
  });
}
