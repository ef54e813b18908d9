import type { Modifiers, NamedKey } from "../../../engine/input.ts";

/** `CGEventFlags`. */
export const FLAG = {
  capsLock: 0x1_0000,
  shift: 0x2_0000,
  control: 0x4_0000,
  alt: 0x8_0000,
  meta: 0x10_0000,
  numericPad: 0x20_0000,
  function: 0x80_0000,
};

const MODIFIERS = ["shift", "control", "alt", "meta"] as const;

const F1_TO_F20 = [
  0x7a, 0x78, 0x63, 0x76, 0x60, 0x61, 0x62, 0x64, 0x65, 0x6d, 0x67, 0x6f, 0x69, 0x6b, 0x71, 0x6a,
  0x40, 0x4f, 0x50, 0x5a,
];

/** The virtual key codes (`kVK_…`) that mean the same on every layout. */
export const NAMED_KEYS = new Map<number, NamedKey>([
  [0x24, "Enter"],
  [0x4c, "Enter"],
  [0x30, "Tab"],
  [0x33, "Backspace"],
  [0x35, "Escape"],
  [0x72, "Insert"],
  [0x73, "Home"],
  [0x74, "PageUp"],
  [0x75, "Delete"],
  [0x77, "End"],
  [0x79, "PageDown"],
  [0x7b, "Left"],
  [0x7c, "Right"],
  [0x7d, "Down"],
  [0x7e, "Up"],
  ...F1_TO_F20.map((code, index): [number, NamedKey] => [code, `F${index + 1}`]),
]);

export const ALL_CODES = Array.from({ length: 128 }, (_, code) => code);

export function isKeypad(code: number): boolean {
  return code >= 0x41 && code <= 0x5c && !F1_TO_F20.includes(code);
}

export function modifiersOf(flags: number): Modifiers {
  const has = (name: keyof Modifiers): boolean => (flags & FLAG[name]) !== 0;
  return { shift: has("shift"), control: has("control"), alt: has("alt"), meta: has("meta") };
}

export function flagsOf(modifiers: Modifiers): number {
  return MODIFIERS.reduce((flags, name) => (modifiers[name] ? flags | FLAG[name] : flags), 0);
}
