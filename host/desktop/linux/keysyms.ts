import type { Modifiers, NamedKey } from "../../engine/input.ts";

/** The modifier bits, as every stock layout assigns them. */
export const MASK = { shift: 1, capsLock: 2, control: 4, alt: 8, numLock: 16, meta: 64 } as const;

/** X and XKB number keys from here. The kernel, Wayland and IBus number them from 0. */
export const FIRST_KEYCODE = 8;

export const LOCKS = MASK.capsLock | MASK.numLock;

export const KEYSYM = {
  shift: 0xffe1,
  control: 0xffe3,
  alt: 0xffe9,
  meta: 0xffeb,
  capsLock: 0xffe5,
  numLock: 0xff7f,
} as const;

/** Each key's own keysym comes first, and then its variants, such as the keypad's. */
const NAMED_KEYS: [NamedKey, ...number[]][] = [
  ["Backspace", 0xff08],
  ["Tab", 0xff09, 0xfe20, 0xff89],
  ["Enter", 0xff0d, 0xff8d],
  ["Escape", 0xff1b],
  ["Delete", 0xffff, 0xff9f],
  ["Home", 0xff50, 0xff95],
  ["Left", 0xff51, 0xff96],
  ["Up", 0xff52, 0xff97],
  ["Right", 0xff53, 0xff98],
  ["Down", 0xff54, 0xff99],
  ["PageUp", 0xff55, 0xff9a],
  ["PageDown", 0xff56, 0xff9b],
  ["End", 0xff57, 0xff9c],
  ["Insert", 0xff63, 0xff9e],
  ...Array.from({ length: 35 }, (_, index): [NamedKey, number] => [
    `F${index + 1}`,
    0xffbe + index,
  ]),
];

const NAMES = new Map(
  NAMED_KEYS.flatMap(([name, ...keysyms]) => keysyms.map((keysym) => [keysym, name] as const)),
);

export function nameOf(keysym: number): NamedKey | undefined {
  return NAMES.get(keysym);
}

export function isKeypad(keysym: number): boolean {
  return keysym >= 0xff80 && keysym <= 0xffbd;
}

/** Shift, Control, the locks, AltGr, the keys that switch layouts, and their like. */
export function isModifier(keysym: number): boolean {
  const isIsoModifier = keysym >= 0xfe01 && keysym <= 0xfe13;
  return (
    isIsoModifier ||
    (keysym >= 0xffe1 && keysym <= 0xffee) ||
    keysym === 0xff7e ||
    keysym === KEYSYM.numLock
  );
}

/** A dead key, or the Compose key. */
export function startsComposition(keysym: number): boolean {
  return (keysym >= 0xfe50 && keysym <= 0xfe93) || keysym === 0xff20;
}

/** Shift, Control and AltGr. A second press of Alt or Super would open a menu when it is let go. */
export function isSafeToPressAgain(keysym: number): boolean {
  return (keysym >= 0xffe1 && keysym <= 0xffe4) || [0xfe03, 0xfe11, 0xff7e].includes(keysym);
}

export function modifiersOf(mask: number): Modifiers {
  return {
    shift: (mask & MASK.shift) !== 0,
    control: (mask & MASK.control) !== 0,
    alt: (mask & MASK.alt) !== 0,
    meta: (mask & MASK.meta) !== 0,
  };
}

export function maskOf(modifiers: Modifiers): number {
  const names = ["shift", "control", "alt", "meta"] as const;
  return names.reduce((mask, name) => (modifiers[name] ? mask | MASK[name] : mask), 0);
}
