/** AppleScript, Services, Shortcuts and sharing, through the programs that every Mac has. */
import {
  type AppleScript,
  type AppleScriptResult,
  decodeText,
  type RichText,
  type RunResult,
  TabextError,
} from "@tabext/sdk";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readTextIfThere } from "../../os/file-errors.ts";
import { findProgram, runProgram } from "../../os/programs.ts";
import { withScratchFolder } from "../../os/scratch-folder.ts";
import { findFile } from "../../packages/files/paths.ts";
import type { Package } from "../../packages/package.ts";
import { ACTION_LIMITS } from "../actions/target.ts";
import { readAppleScriptValue } from "./applescript.ts";

/** The start of a JavaScript for Automation script that takes JSON on stdin as `input`. */
const READ_INPUT = `
ObjC.import("AppKit");
const data = $.NSFileHandle.fileHandleWithStandardInput.readDataToEndOfFile;
const input = JSON.parse($.NSString.alloc.initWithDataEncoding(data, $.NSUTF8StringEncoding).js);`;

const PERFORM_SERVICE = `
const board = $.NSPasteboard.pasteboardWithUniqueName;
board.clearContents;
board.setStringForType(input.text, "public.utf8-plain-text");
if (input.html) board.setStringForType(input.html, "public.html");
const done = $.NSPerformService(input.name, board);
board.releaseGlobally;
if (!done) throw new Error("No Service is named " + input.name);`;

const SHARE = `
const service = $.NSSharingService.sharingServiceNamed(input.service);
if (service.isNil()) throw new Error("No sharing service is named " + input.service);
service.performWithItems($(input.items.map(({ url, text }) => (url ? $.NSURL.URLWithString(url) : $(text)))));
$.NSRunLoop.currentRunLoop.runUntilDate($.NSDate.dateWithTimeIntervalSinceNow(2));`;

const FIND_APP = `
input.some((id) => !$.NSWorkspace.sharedWorkspace.URLForApplicationWithBundleIdentifier(id).isNil());`;

function run(
  name: string,
  args: readonly string[],
  signal: AbortSignal,
  stdin = "",
): Promise<RunResult> {
  const path = findProgram(name);
  if (!path) throw new TabextError("unavailable", `This needs macOS: there is no ${name} here.`);
  // These may wait for the user, as in a dialog.
  const limits = {
    timeout: ACTION_LIMITS.codeSeconds * 1000,
    maxOutput: ACTION_LIMITS.scriptOutputBytes,
  };
  return runProgram(path, args, { ...limits, signal, stdin });
}

function outputOf({ exitCode, stdout, stderr }: RunResult): string {
  if (exitCode !== 0) throw new TabextError("failed", stderr.trim() || `Exit code ${exitCode}.`);
  return stdout;
}

async function automate(script: string, input: unknown, signal: AbortSignal): Promise<string> {
  const args = ["-l", "JavaScript", "-e", READ_INPUT + script];
  return outputOf(await run("osascript", args, signal, JSON.stringify(input)));
}

export async function performService(
  name: string,
  content: RichText,
  signal: AbortSignal,
): Promise<void> {
  await automate(PERFORM_SERVICE, { name, ...content }, signal);
}

export async function share(
  service: string,
  items: readonly object[],
  signal: AbortSignal,
): Promise<void> {
  await automate(SHARE, { service, items }, signal);
}

export async function isAnyInstalled(
  bundleIdentifiers: readonly string[],
  signal: AbortSignal,
): Promise<boolean> {
  return (await automate(FIND_APP, bundleIdentifiers, signal)).trim() === "true";
}

export function runShortcut(name: string, input: string, signal: AbortSignal): Promise<string> {
  return withScratchFolder(async (folder) => {
    const [inputPath, outputPath] = [join(folder, "input.txt"), join(folder, "output.txt")];
    await writeFile(inputPath, input);
    const files = ["--input-path", inputPath, "--output-path", outputPath];
    outputOf(
      await run(
        "shortcuts",
        ["run", ...files, "--output-type", "public.plain-text", "--", name],
        signal,
      ),
    );
    return (await readTextIfThere(outputPath)) ?? "";
  });
}

/** A script that loads the compiled one in its first argument, and calls a handler with the rest. */
function callerOf(handler: string, parameters: NonNullable<AppleScript["parameters"]>): string {
  if (!/^[a-z_]\w*$/i.test(handler)) {
    throw new TabextError("invalid", `"${handler}" is not a handler's name.`);
  }
  const list = parameters.map((value, index) =>
    typeof value === "string" ? `item ${index + 2} of argv` : String(value),
  );
  return [
    "on run argv",
    "set loaded to load script (POSIX file (item 1 of argv))",
    `tell loaded to return ${handler}(${list.join(", ")})`,
    "end run",
  ].join("\n");
}

function resultOf({ exitCode, stdout, stderr }: RunResult): AppleScriptResult {
  if (exitCode === 0) return { ok: true, value: readAppleScriptValue(stdout) } as AppleScriptResult;
  const [, message = stderr.trim(), number = 1] =
    /error: ([^]*) \((-?\d+)\)\s*$/.exec(stderr) ?? [];
  return { ok: false, message, number: Number(number) };
}

/** `fill` is given the script's source, unless it is a compiled one. */
export async function runAppleScript(
  script: AppleScript,
  owner: Package,
  signal: AbortSignal,
  fill: (source: string) => string = (source) => source,
): Promise<AppleScriptResult> {
  const { handler, parameters = [] } = script;
  const files = await owner.readFiles();
  const file =
    script.file === undefined ? undefined : files.get(findFile(files, script.file) ?? "");
  if (!file && script.source === undefined) {
    throw new TabextError("not-found", `The file "${script.file}" is not in the package.`);
  }
  return withScratchFolder(async (folder) => {
    const compiled = join(folder, "script.scpt");
    if (file && /\.scpt$/i.test(script.file ?? "")) await writeFile(compiled, file.content);
    else {
      const source = fill(file ? decodeText(file.content) : (script.source ?? ""));
      if (handler === undefined) {
        return resultOf(await run("osascript", ["-s", "s", "-"], signal, source));
      }
      const compiling = await run("osacompile", ["-o", compiled], signal, source);
      if (compiling.exitCode !== 0) return resultOf(compiling);
    }
    const call = handler === undefined ? [compiled] : ["-", compiled, ...parameters.map(String)];
    const caller = handler === undefined ? "" : callerOf(handler, parameters);
    return resultOf(await run("osascript", ["-s", "s", ...call], signal, caller));
  });
}
