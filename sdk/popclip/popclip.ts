import { type AppleScript, type RichText, TabextError } from "@tabext/sdk";
import { spellKeyEntry } from "./format/keys.ts";
import { fillUrlTemplate } from "./format/url-template.ts";
import { contextOf, inputOf, optionsOf } from "./input.ts";
import { type Content, copy, fromContent } from "./pasteboard.ts";
import { htmlToText, RichString } from "./rich-string.ts";
import type { Run } from "./run.ts";
import { session, SignInRequired } from "./session.ts";

type Address = string | { url?: string; href?: string };
type ScriptOptions = Pick<AppleScript, "handler" | "parameters">;

interface TemplateOptions {
  clean?: boolean;
  plus?: boolean;
  verbatim?: boolean;
  copy?: boolean;
  options?: Record<string, unknown>;
}

const NO_MODIFIERS = { shift: false, control: false, option: false, command: false };

function effect(
  name: string,
  work: (effects: Run["call"]["effects"]) => Promise<void>,
): Promise<void> {
  const run = session.runFor(`popclip.${name}`);
  return run.effect(() => work(run.call.effects));
}

function textOf(value: unknown, method: string): string {
  if (value !== undefined && value !== null) return String(value);
  throw new TypeError(`popclip.${method} needs a string, and was given ${value}.`);
}

function paste(content: RichText, restore = false): Promise<void> {
  const pasted = effect("pasteText", () => session.tabext.desktop.paste(content));
  return restore ? pasted : copy(content, true);
}

function hrefOf(address: Address): string {
  if (typeof address === "string") return address;
  return address.url ?? String(address.href).replaceAll("+", "%20");
}

function open(url: string): Promise<void> {
  const { desktop } = session.tabext;
  // A sign-in opens pages too, and is no action.
  if (!session.run && !session.populating) return desktop.open(url);
  return effect("openUrl", () => desktop.open(url));
}

function press(entries: readonly string[]): Promise<void> {
  return effect("pressKey", () => session.tabext.desktop.pressKeys(entries));
}

async function runAppleScript(script: AppleScript, options?: ScriptOptions): Promise<unknown> {
  const run = session.runFor("popclip.runAppleScript");
  const call = { ...script, handler: options?.handler, parameters: options?.parameters };
  const result = await run.ask(() => run.call.effects.runAppleScript(call));
  if (result.ok) return result.value;
  throw Object.assign(new Error(result.message), { errorNumber: result.number });
}

function sharedItem(item: Address | RichString): { text: string } | { url: string } {
  if (item instanceof RichString) return { text: htmlToText(item.html) };
  return typeof item === "string" ? { text: item } : { url: hrefOf(item) };
}

/** The `popclip` global. */
export const popclip = {
  get input() {
    return inputOf(session.context);
  },
  get context() {
    return contextOf(session.context);
  },
  get options() {
    return optionsOf(session.context);
  },
  get modifiers() {
    return session.context?.modifiers ?? NO_MODIFIERS;
  },

  pasteText: (text: unknown, options?: { restore?: boolean }) =>
    paste({ text: textOf(text, "pasteText") }, options?.restore),
  pasteContent: (content: Content, options?: { restore?: boolean }) =>
    paste(fromContent(content), options?.restore),
  copyText: (text: unknown, options?: { notify?: boolean }) =>
    copy({ text: textOf(text, "copyText") }, options?.notify === false),
  copyContent: (content: Content, options?: { notify?: boolean }) =>
    copy(fromContent(content), options?.notify === false),

  performCommand(command: string, options?: { transform?: string }): Promise<void> {
    const transform = options?.transform ?? "none";
    if (command !== "cut" && command !== "copy" && command !== "paste") {
      throw new TypeError(`"${command}" is not one of cut, copy, paste.`);
    }
    if (transform !== "none" && transform !== "plain") {
      throw new TypeError(`"${transform}" is not one of none, plain.`);
    }
    const selection = session.context?.selection ?? { text: "" };
    if (command !== "paste") session.clipboard = selection;
    return effect("performCommand", async (effects) => {
      const isPlain = transform === "plain";
      await effects.perform(isPlain && command === "paste" ? "paste-plain" : command);
      if (isPlain && command !== "paste") await effects.copy(selection.text, { silent: true });
    });
  },

  showText(value: unknown, options?: { style?: string; preview?: boolean }): void {
    const text = textOf(value, "showText");
    void effect("showText", (effects) => {
      if (options?.style === "large") return effects.show(text, "large");
      return options?.preview ? effects.show(text, "preview") : session.tabext.desktop.show(text);
    });
  },
  showSuccess: () => void effect("showSuccess", (effects) => effects.setBar("success")),
  showFailure: () => void effect("showFailure", (effects) => effects.setBar("failure")),
  appear: () => void effect("appear", (effects) => effects.setBar("buttons")),
  showSettings: () => void effect("showSettings", () => session.tabext.ui.openWindow("options")),
  signInRequiredError: (message?: string) => new SignInRequired(message),
  settingsRequiredError: (message = "Settings error") => new TabextError("settings", message),

  pressKey: (key: string | number, mask?: number) => press([spellKeyEntry(key, mask)]),
  pressKeys: (keys: readonly (string | number)[]) => press(keys.map((key) => spellKeyEntry(key))),

  openUrl: (address: Address) => open(hrefOf(address)),
  openTemplateUrl(template: string, query: string, options: TemplateOptions = {}): Promise<void> {
    if (options.copy) void copy({ text: query }, true);
    return open(
      fillUrlTemplate(template, query, {
        cleanQuery: options.clean ?? false,
        spacesAsPlus: options.plus ?? false,
        verbatim: options.verbatim ?? popclip.modifiers.option,
        options: options.options ?? {},
      }),
    );
  },
  revealFile(path: string): void {
    if (!/^(\/|~($|\/)|[a-z]:[\\/])/i.test(path))
      throw new TypeError(`"${path}" is not an absolute path.`);
    void effect("revealFile", (effects) => effects.reveal(path));
  },

  runAppleScript: (source: string, options?: ScriptOptions) => runAppleScript({ source }, options),
  runAppleScriptFile: (file: string, options?: ScriptOptions) => runAppleScript({ file }, options),
  runShortcut(name: string, options?: { input?: string }): Promise<string> {
    const run = session.runFor("popclip.runShortcut");
    return run.ask(() => run.call.effects.runShortcut(name, options?.input ?? ""));
  },
  share: (service: string, items: readonly (Address | RichString)[]) =>
    effect("share", (effects) => effects.share(service, items.map(sharedItem))),
};
