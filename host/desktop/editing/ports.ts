// What a desktop lends to the editing policy. A member that is missing is an ability that it lacks.
import { type RichText, TabextError } from "@tabext/sdk";
import type { Focus, KeyCombo } from "../../engine/input.ts";

/** With Control, or with Command on a Mac. */
export const COMMAND_LETTERS = { cut: "x", copy: "c", paste: "v", "select-all": "a" };

/** Stands between the user's keys and the app. */
export interface KeyGate {
  /** Keeps later keys back. Resolves once every earlier key has been reported. */
  close(): Promise<void>;
  /**
   * Reports and delivers the oldest key that was kept back. With none left, it lets keys flow
   * again and gives true.
   */
  drain(): Promise<boolean>;
}

/** One key on its way to the app. */
export interface RelayedKey {
  send(): Promise<void>;
  /** What it types, if anything. */
  text?: string;
  /** The very same key is next in line. */
  comesAgain?: boolean;
}

export interface KeysPort {
  press(combo: KeyCombo, times: number): Promise<void>;
  /** Whether the layout in force gives exactly this text. */
  canType(text: string): Promise<boolean>;
  type(text: string): Promise<void>;
}

/** A paste that the app has been asked for. */
export interface Paste {
  readonly wasRead: boolean;
  /** Resolves once the app has begun to fetch the contents, or has had its time to. */
  begun(): Promise<void>;
  /** Resolves once the app has fetched the contents and fallen silent, or has had its time to. */
  fetched(): Promise<void>;
  /** The field shows the contents, so the app needs them no longer. */
  noteShown(): void;
  /** Makes sure that a late paste gives nothing. False if that cannot be had any more. */
  withdraw(): boolean;
}

/** The user's clipboard cannot be kept, so nothing was lent or pressed. */
export class NoLoan extends TabextError {}

export interface ClipboardPort {
  /** Lends the clipboard, and presses the app's key for pasting. */
  paste(content: RichText): Promise<Paste>;
}

/** In `keys-first` a paste is unsure: another machine's clipboard follows ours late or never. */
export type AppKind = "terminal" | "spreadsheet" | "keys-first" | "other";

export interface FocusPort {
  /** The window that gets the keys. */
  window(): string | undefined;
  kind(): AppKind;
  /** Resolves once the app has worked through what was sent to it, or soon if it never says. */
  ping?(): Promise<void>;
}

/** The focused field at one moment. */
export interface Sight {
  /** Tells one field from another. */
  field: string;
  /** Changes with the field's text and with its caret. */
  state: string;
  /** What stands before the caret or the selection: as much as was asked for, or all there is. */
  before: string;
  hasSelection: boolean;
  /** The field has no text but spaces, after the caret too. */
  isBlank: boolean;
  /** The app tells of a key as soon as it has taken it. A browser tells later. */
  isPrompt: boolean;
  /** Gives the keyboard back to this field, from another in its window. */
  focus?(): Promise<void>;
  /** Puts the caret this many UTF-16 units back in `before`. False if the field refuses. */
  placeCaret?(back: number): Promise<boolean>;
  /** Replaces the selection, and this many UTF-16 units before it, with no key and no clipboard. */
  replace?(back: number, text: string): Promise<void>;
}

export interface FieldPort {
  /** The app in front tells of its fields. */
  isReadable(): boolean;
  /** Nothing while no text field is known to have the focus. `reach` is in UTF-16 units. */
  look(reach: number): Promise<Sight | undefined>;
  /** The focused field only catches keys for an editor that a page draws by itself. */
  isStandIn(): Promise<boolean>;
  /** The keys go to a list or a table, where Backspace and a paste would act on whole items. */
  isOnItems(): Promise<boolean>;
}

/** Keeps what is typed next out of the bold, or the link, that a pasted text ends in. */
export interface StylePort {
  /** To follow that formatting in the HTML. */
  closingMarkup(): string;
  /** To press after the paste. */
  closingKeys(): Promise<KeyCombo[]>;
}

/** Gives text to the focused field as an input method does, with no key and no clipboard. */
export interface TextPort {
  /** False if nothing was sent. It may overtake keys that the app has yet to work through. */
  commit(text: string): Promise<boolean>;
}

export interface EditPorts {
  keys: KeysPort;
  clipboard: ClipboardPort;
  text?: TextPort | undefined;
  focus: FocusPort;
  field?: FieldPort;
  style?: StylePort;
}

const APPS = /libreoffice-calc|gnumeric|calligrasheets|planmaker|excel|iwork\.numbers|^et$/i;
/** A suite has one name for all its parts, and a browser one for all its pages. */
const TITLES = /\b(Calc|Excel|Google Sheets|spreadsheets?)\b|\.(xlsx?|ods)\b/i;

/** In a cell that is being typed in, an arrow ends the entry and goes to another cell. */
export function isSpreadsheet(focus: Focus | undefined): boolean {
  return focus !== undefined && (APPS.test(focus.app.id) || TITLES.test(focus.title));
}
