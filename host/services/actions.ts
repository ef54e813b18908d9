import { TabextError } from "@tabext/sdk";
import { stat } from "node:fs/promises";
import { dirname, sep } from "node:path";
import { pathToFileURL } from "node:url";
import pLimit from "p-limit";
import * as v from "valibot";
import { absolutePath } from "../contributions/actions/context.ts";
import type { Runner } from "../contributions/actions/runner.ts";
import type { ActionRun } from "../contributions/actions/target.ts";
import { define, misspellings, spellingLanguages } from "../contributions/popclip/lexicon.ts";
import { runAppleScript, runShortcut, share } from "../contributions/popclip/macos.ts";
import type { SignInServer } from "../contributions/popclip/sign-in-server.ts";
import { perform } from "../contributions/popclip/steps.ts";
import type { Caller, Extension } from "../extensions/extension.ts";
import { RichTextValue } from "../extensions/from-extension.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { requirePermission } from "../permissions/require.ts";
import type { ServiceTable } from "./table.ts";

const Text = v.string();
const OptionalText = v.optional(Text);
const run = v.number();
const Script = v.object({
  source: OptionalText,
  file: OptionalText,
  handler: OptionalText,
  parameters: v.optional(v.array(v.union([Text, v.boolean(), v.pipe(v.number(), v.finite())]))),
});
const SharedItem = v.union([v.object({ text: Text }), v.object({ url: Text })]);

/** The folder is opened, never the file: opening a file may run it. */
async function reveal(written: string, { target }: ActionRun): Promise<void> {
  const path = absolutePath(written);
  const folder = dirname(path);
  // On a Mac, an app is a folder too.
  if (/\.app$/i.test(folder) || !(await unlessMissing(stat(path)))) {
    throw new TabextError("not-found", `${written} cannot be shown in the file manager.`);
  }
  await target.effects.open(pathToFileURL(folder + sep).href);
}

function addEffects(table: ServiceTable, runner: Runner): void {
  const runOf = (params: { run: number }, caller: Caller): ActionRun =>
    runner.find(caller.extension, params.run);
  const signalOf = (params: { run: number }, caller: Caller): AbortSignal =>
    AbortSignal.any([runOf(params, caller).signal, caller.signal]);

  table.add(
    "actions.copy",
    v.object({ run, content: RichTextValue, silent: v.boolean() }),
    (params, caller) => runOf(params, caller).target.copy(params.content, params),
  );
  const command = v.picklist(["cut", "copy", "paste", "paste-plain"]);
  table.add("actions.perform", v.object({ run, command }), (params, caller) =>
    perform(params.command, runOf(params, caller).target),
  );
  const style = v.picklist(["preview", "large"]);
  table.add("actions.show", v.object({ run, text: Text, style }), (params, caller) =>
    runOf(params, caller).target.show(params.text, params.style),
  );
  const state = v.picklist(["success", "failure", "buttons"]);
  table.add("actions.setBar", v.object({ run, state }), (params, caller) =>
    runOf(params, caller).target.setBar(params.state),
  );
  table.add("actions.reveal", v.object({ run, path: Text }), (params, caller) =>
    reveal(params.path, runOf(params, caller)),
  );
  table.add("actions.runAppleScript", v.object({ run, script: Script }), (params, caller) => {
    requirePermission(caller.extension, "programs:osascript");
    return runAppleScript(params.script, caller.extension.package, signalOf(params, caller));
  });
  table.add("actions.runShortcut", v.object({ run, name: Text, input: Text }), (params, caller) => {
    requirePermission(caller.extension, "programs:shortcuts");
    return runShortcut(params.name, params.input, signalOf(params, caller));
  });
  table.add(
    "actions.share",
    v.object({ run, service: Text, items: v.array(SharedItem) }),
    (params, caller) => share(params.service, params.items, signalOf(params, caller)),
  );
}

function addSignIn(table: ServiceTable): void {
  const servers = new WeakMap<Extension, SignInServer>();

  table.add("actions.listenForSignIn", v.object({}), async (_params, { extension }) => {
    // Throws unless the user started something.
    extension.effects();
    const server = new (await import("../contributions/popclip/sign-in-server.ts")).SignInServer(
      extension.identifier,
    );
    servers.get(extension)?.close();
    servers.set(extension, server);
    return { redirect: await server.listen() };
  });
  table.add("actions.signIn", v.object({ url: Text }), ({ url }, { extension, signal }) => {
    const server = servers.get(extension);
    if (!server) throw new TabextError("invalid", "No sign-in has been prepared.");
    return server.authorize(url, () => extension.effects().open(url), signal);
  });
}

function addLexicon(table: ServiceTable): void {
  const inTurn = pLimit(2);
  table.add("actions.spellingLanguages", v.object({}), () => inTurn(spellingLanguages));
  table.add(
    "actions.misspellings",
    v.object({ text: Text, language: Text }),
    ({ text, language }) => inTurn(misspellings, text, language),
  );
  table.add("actions.define", v.object({ term: Text }), ({ term }) => inTurn(define, term));
}

/** The host's side of `tabext.actions`. */
export function addActionServices(table: ServiceTable, runner: Runner): void {
  addEffects(table, runner);
  addSignIn(table);
  addLexicon(table);
}
