import type { Awaitable, Disposable } from "./common.ts";
import type { Field } from "./ui.ts";

/** A `{name:argument}` for templates. Declare it under `macros` in the config. */
export interface MacroDeclaration {
  name: string;
  description?: string | undefined;
  /** What the macro picker offers to insert, such as `{date:EEEE}`. */
  examples?: readonly string[] | undefined;
  /**
   * The permissions that a template's package needs in order to use it.
   * Default: all those of the extension that declares it.
   */
  needs?: readonly string[] | undefined;
  /**
   * It has no cost and no effect, so a preview may run it.
   * Default: true only when its extension has no permission.
   */
  preview?: boolean | undefined;
  /** A fixed value. Such a macro needs no code. */
  value?: string | undefined;
  /**
   * `field` macros return a {@link Field} and run before all others. The other two need no code:
   * `caret` marks where the caret ends, and `include` gives the item that its argument names.
   */
  role?: "field" | "caret" | "include" | undefined;
}

/** A stretch of a macro's argument. */
export interface ArgumentPart {
  text: string;
  /** It came from a nested macro, not from the template's author: treat it as data. */
  isValue: boolean;
}

/** One use of a macro. */
export interface MacroCall {
  /** The argument in its stretches. Empty when the macro has no colon. */
  parts: readonly ArgumentPart[];
  /** `{name}` is `single` and `{{name}}` is `double`. */
  spelling: "single" | "double";
  /** The instant of the whole expansion. */
  now: Date;
  /**
   * The clipboard's text when the trigger fired, if the macro `needs` the `clipboard`. Reading it
   * throws `denied` once the user has revoked that permission.
   */
  clipboard: string | undefined;
  /** The result is only shown, not inserted. */
  preview: boolean;
  /** Aborted when the user cancels, or when another macro of the expansion fails. */
  signal: AbortSignal;
}

/** What a macro gives. Text is never parsed again. `undefined` leaves the macro as written. */
export type MacroResult =
  | string
  | { text: string; warning?: string | undefined }
  /** Presses a key combo, such as `tab`, in order with the text. Needs the `keys` permission. */
  | { keys: string }
  /** Asks the user. One label is asked once. For macros whose role is `field`. */
  | { field: Omit<Field, "id"> }
  | undefined;

/** Computes a macro. If it throws, nothing is inserted and the user sees the message. */
export type MacroHandler = (argument: string, call: MacroCall) => Awaitable<MacroResult>;

/** A macro, with the extension that declares it. */
export interface ListedMacro extends MacroDeclaration {
  extension: string;
}

/** A text after expansion. */
export interface ExpandedText {
  text: string;
  warnings: string[];
}

/** Contributes macros, and runs templates. */
export interface Macros {
  /** Supplies the code of a macro that the config declares. */
  register(name: string, handler: MacroHandler): Disposable;
  /** The macros of every enabled extension. */
  list(): Promise<ListedMacro[]>;
  /** What a template would give, under this extension's permissions. Runs nothing that costs. */
  preview(template: string): Promise<string>;
  /** Replaces each `;;key` in a text, as `tabext expand` does. Needs `library` and `macros`. */
  expandText(text: string): Promise<ExpandedText>;
}

const ESCAPES: Record<string, string> = {
  "{": "{{lbrace}}",
  "}": "{{rbrace}}",
  "\\": "{{backslash}}",
};

/**
 * Makes text safe to put into a template: it comes out as it went in, whichever macros exist.
 * Text in which nothing could start a macro is left as it is.
 */
export function escapeTemplate(text: string): string {
  const looksLikeMacro = /\{[^\s{}"']/.test(text) || text.includes("{{") || text.endsWith("{");
  // A backslash at the end would escape a macro that follows the text.
  if (!looksLikeMacro && !text.endsWith("\\")) return text;
  return text.replace(/[{}\\]/g, (character) => ESCAPES[character] ?? character);
}
