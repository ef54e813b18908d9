import type { Focus } from "../../engine/input.ts";
import type { DesktopListener, Interception } from "../desktop.ts";
import type { EditQueue } from "../editing/edit-queue.ts";
import { Editor } from "../editing/editor.ts";
import {
  type AppKind,
  type EditPorts,
  type FieldPort,
  type FocusPort,
  isSpreadsheet,
} from "../editing/ports.ts";
import type { Link } from "../reconnecting.ts";
import { type Quirks, quirksOf } from "./app-quirks.ts";
import type { Clipboard } from "./clipboard/clipboard.ts";
import { type Style, styleCloser } from "../editing/style-closer.ts";
import type { Diversion } from "../editing/diversion.ts";
import { AppKeys, type AppKeysParts } from "./keys/app-keys.ts";

interface FocusState {
  /** The user's window. Our own prompts never replace it. */
  readonly current: Focus | undefined;
  readonly inOverlay: boolean;
}

/** The parts that live as long as one connection to the X server or the compositor. */
export interface Session extends Link {
  keyboard: { readonly state: { mods: number } };
  focus: FocusState & { refocus(focus: Focus): Promise<boolean> };
  /** Knows whether the text that was last selected still is, in the window in front. */
  selection: { readonly isInFront: boolean; caughtUp(): Promise<void>; noteDeselected(): void };
  clipboard: Clipboard;
  quirks(): Quirks;
  appKeys: AppKeys;
  editor: Editor;
  diversion: Diversion;
  edits: EditQueue;
  /** What is typed now is a secret, whatever accessibility says. */
  hidesKeys(): boolean;
  want(interception: Interception): Promise<void>;
  roundTrip(): Promise<void>;
}

export type SessionListener = Omit<DesktopListener, "onOutage">;

/** What accessibility knows. It outlives a connection. */
export interface SessionField extends FieldPort {
  readonly isTerminal: boolean;
  beforeKey(): Promise<void>;
  togglesInForce(): Promise<Style[]>;
}

interface EditingParts
  extends Omit<AppKeysParts, "quirks">, Pick<FocusPort, "ping">, Pick<EditPorts, "text"> {
  field: SessionField;
  focus: FocusState;
  /** The app says, in another way than through accessibility, that it is a terminal. */
  isTerminal?(): boolean;
  /** An edit stops when this changes. */
  place?(): string | undefined;
}

function kindOf({ kind }: Quirks, window: Focus | undefined): AppKind {
  return kind === "other" && isSpreadsheet(window) ? "spreadsheet" : kind;
}

export function editingParts(parts: EditingParts): Pick<Session, "quirks" | "appKeys" | "editor"> {
  const { field, focus, ping, text, isTerminal, place = () => focus.current?.window } = parts;
  const quirks = (): Quirks => quirksOf(focus.current?.app, field.isTerminal || isTerminal?.());
  const appKeys = new AppKeys({ ...parts, quirks });
  const editor = new Editor({
    keys: appKeys,
    clipboard: appKeys,
    text,
    field,
    style: styleCloser(
      () => focus.current,
      () => field.togglesInForce(),
    ),
    focus: {
      window: () => (focus.inOverlay ? undefined : place()),
      kind: () => kindOf(quirks(), focus.current),
      ping,
    },
  });
  return { quirks, appKeys, editor };
}
