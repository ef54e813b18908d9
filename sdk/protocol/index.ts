/**
 * The one channel between an extension's isolate and the host. Each side calls the other's
 * methods by name. Values cross as `runtime/wire.ts` packs them.
 */
import type { ActionContext, AppleScript, AppleScriptResult } from "../api/actions.ts";
import type { CommandCall, CommandResult } from "../api/commands.ts";
import type { Json, JsonObject, Problem, RichText } from "../api/common.ts";
import type { ConfigEdit, ConfigProblem, ConfigSection, Project } from "../api/config.ts";
import type { ExpandedText, ListedMacro, MacroCall, MacroResult } from "../api/macros.ts";
import type {
  FetchOptions,
  FetchResponse,
  FileEntry,
  FileInfo,
  Files,
  RunOptions,
  RunResult,
  ScriptOptions,
  WalkOptions,
  WatchOptions,
} from "../api/resources.ts";
import type {
  Item,
  ListedItem,
  LoadRequest,
  QueryRequest,
  Resolution,
  SourceDeclaration,
} from "../api/sources.ts";
import type { Answer, Form, OptionValue, PopupPlacement, Question, Severity } from "../api/ui.ts";

/** Replaces the items of some keys. */
export interface ItemChange {
  source: string;
  keys: readonly string[];
  items: readonly unknown[];
}

/** Items cross in pages, so that taking in a large source never holds up a keystroke. */
export interface ItemPage {
  source: string;
  items: readonly unknown[];
  /** Pages of one list share a number, and a later list has a higher one. */
  list: number;
  isLast: boolean;
}

export interface SourceRegistration {
  id: string;
  declaration?: SourceDeclaration | undefined;
  expiresAfter?: number | undefined;
}

interface MacroRequest extends Omit<MacroCall, "now" | "signal"> {
  name: string;
  now: number;
  /** Why there is no `clipboard`, for a macro that may or may not want it. */
  clipboardDenial?: string | undefined;
}

/** An action in the shape of a config's, with `handler` and `provider` naming its functions. */
export type ActionDescription = JsonObject;

export interface ProvidedActions {
  actions: ActionDescription[];
  /** Set when a function makes the actions for each selection. */
  provider?: string | undefined;
  options: readonly JsonObject[];
}

/** Names the run that an effect belongs to. */
interface InRun {
  run: number;
}

type Sent<Options> = Omit<Options, "signal">;

export interface FetchRequest extends Sent<FetchOptions> {
  url: string;
}

export interface FetchedResponse extends Omit<FetchResponse, "ok" | "text" | "json" | "bytes"> {
  body: Uint8Array;
  /** Only for a body that is not UTF-8, since an isolate knows no other charsets. */
  text?: string | undefined;
}

/** What an extension may call in the host: `"service.method": (params) => result`. */
export interface HostMethods {
  "sources.register": (params: SourceRegistration) => void;
  "sources.unregister": (params: { id: string }) => void;
  "sources.addPage": (params: ItemPage) => void;
  "sources.change": (params: ItemChange) => void;
  "sources.list": (params: undefined) => ListedItem[];
  "macros.list": (params: undefined) => ListedMacro[];
  "macros.preview": (params: { template: string }) => string;
  "macros.expandText": (params: { text: string }) => ExpandedText;
  "commands.call": (params: {
    extension: string;
    id: string;
    input?: Json | undefined;
  }) => Json | undefined;
  "views.post": (params: { id: string; message: Json }) => void;

  "actions.copy": (params: InRun & { content: RichText; silent: boolean }) => void;
  "actions.perform": (
    params: InRun & { command: "cut" | "copy" | "paste" | "paste-plain" },
  ) => void;
  "actions.show": (params: InRun & { text: string; style: "preview" | "large" }) => void;
  "actions.setBar": (params: InRun & { state: "success" | "failure" | "buttons" }) => void;
  "actions.reveal": (params: InRun & { path: string }) => void;
  "actions.runAppleScript": (params: InRun & { script: AppleScript }) => AppleScriptResult;
  "actions.runShortcut": (params: InRun & { name: string; input: string }) => string;
  "actions.share": (
    params: InRun & { service: string; items: readonly ({ text: string } | { url: string })[] },
  ) => void;
  "actions.listenForSignIn": (params: object) => { redirect: string };
  "actions.signIn": (params: { url: string }) => Record<string, string>;
  "actions.spellingLanguages": (params: object) => string[];
  "actions.misspellings": (params: {
    text: string;
    language: string;
  }) => { word: string; guesses: string[] }[];
  "actions.define": (params: { term: string }) => string | undefined;

  "options.all": (params: undefined) => Record<string, OptionValue>;
  "options.set": (params: { id: string; value: OptionValue }) => void;
  "ui.notify": (params: { message: string; severity: Severity }) => void;
  "ui.prompt": (params: Form) => Record<string, string> | undefined;
  "ui.confirm": (params: Question) => Answer;
  "ui.openWindow": (params: { page?: { view: string } | "options" | undefined }) => void;
  "ui.openPalette": (params: undefined) => void;
  "ui.placePopup": (params: { placements: readonly PopupPlacement[] }) => void;
  "ui.setProblems": (params: { group: string; problems: readonly Problem[] }) => void;
  "config.get": (params: { key: string }) => ConfigSection;
  "config.getText": (params: { key: string }) => string | undefined;
  "config.settings": (params: undefined) => Record<string, Json>;
  "config.edit": (params: { edits: readonly ConfigEdit[] }) => void;
  "config.report": (params: { key: string; problems: readonly ConfigProblem[] }) => void;
  "projects.current": (params: undefined) => Project | undefined;
  "projects.checkTrust": (params: { commands: readonly string[] }) => boolean[];
  "clipboard.read": (params: undefined) => RichText;
  "clipboard.write": (params: RichText) => void;
  "desktop.paste": (params: RichText) => void;
  "desktop.show": (params: { text: string }) => void;
  "desktop.open": (params: { url: string }) => void;
  "desktop.pressKeys": (params: { combos: readonly string[] }) => void;
  "desktop.readField": (params: undefined) => string | undefined;
  "desktop.replaceField": (params: { text: string }) => void;

  /** Stored values cross as JSON text. */
  "storage.get": (params: { key: string }) => string | undefined;
  "storage.set": (params: { key: string; json: string }) => void;
  "storage.delete": (params: { key: string }) => void;
  "storage.keys": (params: undefined) => string[];

  "secrets.get": (params: { key: string }) => string | undefined;
  "secrets.set": (params: { key: string; value: string }) => void;
  "secrets.delete": (params: { key: string }) => void;

  "env.get": (params: { name: string }) => string | undefined;

  "net.fetch": (params: FetchRequest) => FetchedResponse;

  /** Text is coded in the isolate, where a large file delays nobody else. */
  "files.read": (params: { path: string }) => Uint8Array;
  "files.write": (params: { path: string; content: Uint8Array }) => void;
  "files.stat": (params: { path: string }) => FileInfo | undefined;
  "files.list": (params: { path: string }) => FileEntry[];
  /** The paths are joined by NUL, since one string crosses far faster than 100,000. */
  "files.walk": (params: { path: string } & Sent<WalkOptions>) => string;
  "files.rename": (params: { from: string; to: string }) => void;
  "files.remove": (params: { path: string }) => void;
  "files.resolve": (params: { path: string }) => string;
  "files.choose": (params: Parameters<Files["choose"]>[0]) => string | undefined;
  /** A watch or a lock lasts until `files.release` names its `id`, or the isolate stops. */
  "files.watch": (params: { id: number; path: string } & WatchOptions) => void;
  "files.lock": (params: { id: number; path: string }) => void;
  "files.release": (params: { id: number }) => void;

  "programs.run": (
    params: { program: string; args: readonly string[] } & Sent<RunOptions>,
  ) => RunResult;
  "programs.runScript": (params: { script: string } & Sent<ScriptOptions>) => RunResult;
}

/** What the host may call in an extension. */
export interface GuestMethods {
  "sources.load": (params: { id: string } & Omit<LoadRequest, "signal">) => void;
  "sources.query": (params: { id: string } & Omit<QueryRequest, "signal">) => readonly Item[];
  "sources.resolve": (params: { id: string; token: string }) => Resolution | undefined;
  "macros.run": (params: MacroRequest) => MacroResult;
  "commands.run": (params: { id: string } & Omit<CommandCall, "signal">) => CommandResult | void;
  "views.request": (params: { id: string; request: Json }) => Json | void;
  "actions.describe": (params: object) => ProvidedActions;
  "actions.populate": (params: { provider: string; context: ActionContext }) => ActionDescription[];
  "actions.run": (
    params: InRun & { handler: string; context: ActionContext },
  ) => string | undefined;
  "options.suggest": (params: { id: string }) => readonly string[];
  "options.changed": (params: undefined) => void;
  "config.changed": (params: undefined) => void;
  "files.changed": (params: { id: number; paths: string[] }) => void;
}

export type ParamsOf<Method> = Method extends (params: infer Params) => unknown ? Params : never;
export type ResultOf<Method> = Method extends (params: never) => infer Result ? Result : never;

/** The extension's end of the channel. */
export interface Bridge {
  /** Aborting the signal aborts the one that the host's method received. */
  call<Name extends keyof HostMethods>(
    method: Name,
    params: ParamsOf<HostMethods[Name]>,
    signal?: AbortSignal,
  ): Promise<ResultOf<HostMethods[Name]>>;

  /** Blocks this isolate, and no other, until the host has answered. */
  callSync<Name extends keyof HostMethods>(
    method: Name,
    params: ParamsOf<HostMethods[Name]>,
  ): ResultOf<HostMethods[Name]>;

  /** Sets the one handler of a method. A call to a method with no handler is `not-found`. */
  handle<Name extends keyof GuestMethods>(
    method: Name,
    handler: (
      params: ParamsOf<GuestMethods[Name]>,
      signal: AbortSignal,
    ) => ResultOf<GuestMethods[Name]> | Promise<ResultOf<GuestMethods[Name]>>,
  ): void;
}
