import type { App } from "@tabext/sdk";
import { keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { AppCommand } from "../desktop.ts";
import type { AppKind } from "../editing/ports.ts";

/** How one kind of app differs from the rest. */
export interface Quirks {
  kind: AppKind;
  /** Its selection is plain text. The HTML comes only with a copy. */
  formatsOnlyCopies?: boolean;
  /** A command that is missing has no key in this app. */
  keys: Partial<Record<AppCommand, KeyCombo>>;
}

/** Pastes on any layout. Some apps take the text from PRIMARY, so both selections are lent. */
export const SHIFT_INSERT = keyCombo("Insert", { shift: true });

const control = (key: string): KeyCombo => keyCombo(key, { control: true });
const controlShift = (key: string): KeyCombo => keyCombo(key, { control: true, shift: true });

/** For a user with no Latin layout, on which GTK ignores Ctrl+C and its like. */
export const WITHOUT_LETTERS: Record<AppCommand, KeyCombo[]> = {
  cut: [keyCombo("Delete", { shift: true })],
  copy: [control("Insert")],
  paste: [SHIFT_INSERT],
  "select-all": [control("Home"), controlShift("End")],
};

const USUAL: Quirks = {
  kind: "other",
  keys: { cut: control("x"), copy: control("c"), paste: control("v"), "select-all": control("a") },
};

const TERMINAL: Quirks = {
  kind: "terminal",
  keys: { copy: controlShift("c"), paste: controlShift("v"), "select-all": controlShift("a") },
};

/** By window class, in lower case. The first match counts. */
const KNOWN_APPS: [RegExp, Quirks][] = [
  [
    /^(u?xterm|koi8rxterm|u?rxvt.*|st|st-256color|mlterm|eterm|aterm|p?putty|pterm)$/,
    { kind: "terminal", keys: { paste: SHIFT_INSERT } },
  ],
  [
    /term(inal|inator|inology|ite|ius)?\b|konsole|kitty|alacritty|ghostty|tilix|guake|yakuake|tilda|sakura|ptyxis|^(kgx|org\.gnome\.console|foot(client)?|hyper|tabby|contour|rio)$|blackbox|\bwarp$/,
    TERMINAL,
  ],
  [/chrom(e|ium)|^(brave|microsoft-edge|vivaldi|opera\b)/, { ...USUAL, formatsOnlyCopies: true }],
  [
    /remmina|freerdp|rdesktop|vnc|virt-(viewer|manager)|remote-viewer|virtualbox|vmware|qemu|xephyr|wfica|anydesk|rustdesk/,
    { ...USUAL, kind: "keys-first" },
  ],
  [/^emacs$/, { kind: "other", keys: { paste: SHIFT_INSERT } }],
  // It has that key only where a gvimrc maps it, as Debian's does.
  [/^gvim$/, { kind: "keys-first", keys: { paste: SHIFT_INSERT } }],
  // Ctrl+V does not paste in the terminal panel of these editors.
  [
    /^(code|code-oss|code - insiders|vscodium|cursor)$/,
    { kind: "other", keys: { ...USUAL.keys, paste: SHIFT_INSERT } },
  ],
];

const ASKS_FOR_PASSWORDS =
  /pinentry|askpass|polkit|policykit|gcr-prompter|screensaver|screenlocker|^(i3lock|xlock|xsecurelock|swaylock|hyprlock|gtklock)/;

/** `inTerminal` is what accessibility says of the focused field, in an app of any name. */
export function quirksOf(app: App | undefined, inTerminal = false): Quirks {
  const id = app?.id.toLowerCase() ?? "";
  return KNOWN_APPS.find(([pattern]) => pattern.test(id))?.[1] ?? (inTerminal ? TERMINAL : USUAL);
}

/** These hide what is typed, whether or not they say so through accessibility. */
export function asksForPasswords(app: App | undefined): boolean {
  return ASKS_FOR_PASSWORDS.test(app?.id.toLowerCase() ?? "");
}
