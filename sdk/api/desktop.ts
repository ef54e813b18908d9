import type { RichText } from "./common.ts";

/** The system clipboard. Needs the `clipboard` permission. */
export interface Clipboard {
  read(): Promise<RichText>;
  write(content: string | RichText): Promise<void>;
}

/** Acts on the app in front. Each call works only while an action or a command is running. */
export interface Desktop {
  /** Replaces the selection. If the focus has moved, the text is shown instead. */
  paste(content: string | RichText): Promise<void>;
  /** Shows a result beside the selection. */
  show(text: string): Promise<void>;
  /** Opens a URL in its app. */
  open(url: string): Promise<void>;
  /** Presses combos such as `command shift k`, in order. Needs the `keys` permission. */
  pressKeys(combos: readonly string[]): Promise<void>;
  /** The focused field's whole text, or `undefined` if it cannot be read. Needs `field`. */
  readField(): Promise<string | undefined>;
  /** Replaces the whole text of the field that was read. Needs the `field` permission. */
  replaceField(text: string): Promise<void>;
}
