import { messageOf, TabextError } from "@tabext/sdk";
import { Script } from "node:vm";
import type { PackageCode, SourceFile } from "../../../sdk/popclip/package-code.ts";
import { type ActionSet, flattenActions } from "../action.ts";
import { POPCLIP_MODULE } from "../compile/bundled-modules.ts";
import type { CompiledScript, PackageFiles } from "../package.ts";
import { codePermissions, readScriptFiles } from "./scripts.ts";

/** The earliest build of PopClip known to pass the options before the context. */
const OPTIONS_FIRST_BUILD = 3749;
const MODULE_SYNTAX = /^\s*(import\s*[\w{*"']|export\s+[\w{*])/m;
const TYPESCRIPT_HEADER = /^\W*lang(uage)?\s*:\s*(ts|typescript)\b/im;

/** A fault waits until the file is required: packages also hold sources that never run. */
async function compileFile(path: string, text: string): Promise<SourceFile> {
  if (/\.json(\.lzfse)?$/i.test(path)) return { json: text };
  const isTypeScript = /\.ts(\.lzfse)?$/i.test(path) || TYPESCRIPT_HEADER.test(text.slice(0, 4096));
  const code = text.replace(/^#!/, "//");
  if (!isTypeScript && !MODULE_SYNTAX.test(code)) return { code };
  const { transform } = await import("sucrase");
  try {
    return { code: transform(code, { transforms: ["typescript", "imports"] }).code };
  } catch (error) {
    // A bundle may only seem to have module syntax, inside a string.
    return isTypeScript ? { error: `${path}: ${messageOf(error)}` } : { code };
  }
}

/** Parses a script, and runs none of it. */
function checkSyntax(file: SourceFile | undefined): void {
  if (!file || "json" in file) return;
  if ("error" in file) throw new TabextError("invalid", file.error);
  try {
    void new Script(`(async function () {${file.code}\n})`, { filename: "line" });
  } catch (error) {
    const line = /^line:(\d+)/.exec(error instanceof Error ? (error.stack ?? "") : "")?.[1];
    const place = Math.min(Number(line ?? 1), file.code.trimEnd().split("\n").length);
    throw new TabextError(
      "invalid",
      `Line ${place} of its JavaScript is not valid: ${messageOf(error)}.`,
    );
  }
}

/**
 * Makes the code of a package that has PopClip JavaScript. `main` is the compiled main file of
 * a package that has one too; it stays at the start, so that its source map holds.
 */
export async function compileScripts(
  actions: ActionSet,
  files: PackageFiles,
  main?: CompiledScript,
): Promise<CompiledScript> {
  const module = actions.provided?.module;
  const contextFirst = (actions.popclipVersion ?? Infinity) < OPTIONS_FIRST_BUILD;
  const code: PackageCode = { files: {}, scripts: {}, module, contextFirst, permissions: [] };
  for (const [path, text] of readScriptFiles(files, actions)) {
    code.files[path] = await compileFile(path, text);
  }
  for (const { behavior } of flattenActions(actions.list)) {
    if (behavior?.type !== "code" || !behavior.script) continue;
    const { script, handler } = behavior;
    const path = "file" in script ? script.file : `${handler.replaceAll("/", ".")}.js`;
    if ("source" in script) code.files[path] = await compileFile(path, script.source);
    code.scripts[handler] = path;
  }
  // With several actions, a fault waits until its own is run, so that the others work.
  const [first] = flattenActions(actions.list).length === 1 ? Object.values(code.scripts) : [];
  checkSyntax(code.files[module ?? first ?? ""]);
  const texts = Object.values(code.files).flatMap((file) => ("code" in file ? file.code : []));
  code.permissions = codePermissions(texts.join("\n"), []);
  const args = [JSON.stringify(code), main ? "module.exports.default" : "undefined"];
  const start = `require("${POPCLIP_MODULE}").createExtension(${args.join(", ")})`;
  return { ...main, code: `${main?.code ?? ""}\n;module.exports = { default: ${start} };` };
}
