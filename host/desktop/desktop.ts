import type { RichText } from "@tabext/sdk";
import type {
  Edit,
  EditOutcome,
  Focus,
  InputEvent,
  KeyCombo,
  Modifiers,
  Rectangle,
} from "../engine/input.ts";
import type { DesktopUi } from "./ui.ts";

export interface DesktopListener {
  /**
   * Called in the order typed. Returning true for an intercepted key keeps it from the app. Call
   * `intercept` and `edit` before returning, for them to apply to the very next key.
   */
  onInput(event: InputEvent): boolean;
  /** The focused window's title changed, which may mean another project. */
  onTitle(focus: Focus): void;
  /** The user finished selecting text with the mouse, here. One gesture may tell more than once. */
  onSelection(pointer: Rectangle): void;
  /** Says why keys are not being served, and then `undefined` once they are again. */
  onOutage(reason: string | undefined): void;
}

export interface Interception {
  /** Keys to offer to the listener before the app gets them: hotkeys, and the popup's keys. */
  keys: readonly KeyCombo[];
  /**
   * The trigger's last character. More keys may be wanted straight after it, so a desktop that
   * hears of keys late holds back what follows it until the listener has seen it.
   */
  leadIn: string;
}

export interface Selection extends RichText {
  /** False only when the desktop knows that the text cannot be changed. */
  editable: boolean;
  /** The page that it is on, where the browser tells. */
  page?: { url: string; title: string } | undefined;
}

/** Puts the caret back where it was marked. False if that place is not as it was. */
export type CaretMark = () => Promise<boolean>;

export type AppCommand = "cut" | "copy" | "paste" | "select-all";

/** One line of `tabext doctor`. */
export interface Capability {
  name: string;
  works: boolean;
  /** What it does here, or what is missing and how to mend it. */
  detail: string;
  /** The label of a button that calls `Desktop.mend`. */
  remedy?: string;
}

/** Keys, clipboard and focus on one kind of desktop. */
export interface Desktop {
  /** Resolves once keys are being served. After that, it reconnects by itself. */
  start(listener: DesktopListener): Promise<void>;
  /** Leaves no key down or grabbed, and the clipboard as the user had it. */
  stop(): Promise<void>;
  capabilities(): Promise<Capability[]>;
  /** Gets what the capability of this name lacks. `onlyByAsking` changes nothing without the user. */
  mend?(name: string, options?: { onlyByAsking: boolean }): Promise<void>;

  /** Replaces the earlier interception. */
  intercept(interception: Interception): void;

  /**
   * Changes the text at the caret. `plan` is called once every earlier key has been reported,
   * and later keys reach the app after the edit. Edits run one at a time, in order. A line break
   * never presses Enter, and the clipboard ends as it was. A plan of `undefined` changes nothing.
   * The outcome is known before the next key is reported.
   */
  edit(plan: () => Edit | undefined): Promise<EditOutcome>;
  /**
   * Keeps later keys for a panel of ours that is about to take the keyboard. `closed` settles once
   * the app has the keyboard again, or the panel has turned out not to be needed.
   */
  divertKeys?(panel: "form" | "palette", closed: Promise<unknown>): void;
  /** Waits for the app to show `typed`. Nothing where it cannot be read, or text is selected. */
  markCaret?(typed: string): Promise<CaretMark | undefined>;

  focus(): Focus | undefined;
  /** Gives the keyboard back to a window after one of our prompts. False if it is gone. */
  refocus(focus: Focus): Promise<boolean>;
  /** The focused field hides its text. Known without a round trip. */
  inPasswordField(): boolean;
  /** The caret's place, else the pointer's. Soon gives up on an app that has hung. */
  anchor(): Promise<Rectangle>;
  heldModifiers(): Promise<Modifiers>;

  /** The user's clipboard, never what an edit has lent it. */
  readClipboard(): Promise<RichText>;
  writeClipboard(content: RichText): Promise<void>;
  /** Leaves the clipboard alone. Formatted text costs more, so it comes only when asked for. */
  readSelection(options: { formatted: boolean }): Promise<Selection | undefined>;
  /** The app's own command, with the keys that it wants: terminals have other ones. */
  perform(command: AppCommand): Promise<void>;
  /** The focused field's whole text. Never that of a password field or a terminal. */
  readField(): Promise<string | undefined>;
  /** Opens a URL in its app. */
  open(url: string): Promise<void>;
}

/** The system's own desktop, which also has Tabext's windows. They start only when asked. */
export interface SystemDesktop extends Desktop {
  readonly ui: DesktopUi;
}

/** One kind of desktop, as its folder presents it. */
export interface DesktopKind {
  create(env: NodeJS.ProcessEnv): SystemDesktop;
  /** The lines of `tabext doctor` about its windows. They need no display. */
  uiCapabilities(): Promise<Capability[]>;
  /** Its part of `tabext setup`, or of undoing that. Gives what to tell the user. */
  setUp?(isWanted: boolean): Promise<string[]>;
}

/** Acts on nothing. */
export const DEAF: DesktopListener = {
  onInput: () => false,
  onTitle: () => {},
  onSelection: () => {},
  onOutage: () => {},
};

/** Keys are waiting for this answer, so a fault must not keep it from them. */
export function reportSafely(listener: DesktopListener, event: InputEvent): boolean {
  try {
    return listener.onInput(event);
  } catch (error) {
    console.error("Tabext could not handle a key:", error);
    return false;
  }
}
