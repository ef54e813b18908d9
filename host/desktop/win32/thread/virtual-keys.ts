import type { Modifiers, NamedKey } from "../../../engine/input.ts";

export const VK = {
  shift: 0x10,
  control: 0x11,
  alt: 0x12,
  capsLock: 0x14,
  leftWindows: 0x5b,
  rightWindows: 0x5c,
  leftShift: 0xa0,
  rightShift: 0xa1,
  leftControl: 0xa2,
  rightControl: 0xa3,
  leftAlt: 0xa4,
  rightAlt: 0xa5,
  /** A character that a program has sent as such. */
  packet: 0xe7,
  /** No keyboard has it, and no app acts on it. */
  unassigned: 0xe8,
};

export const MODIFIER_KEYS = new Map<
  number,
  { name: keyof Modifiers; scan: number; isExtended: boolean }
>([
  [VK.leftControl, { name: "control", scan: 0x1d, isExtended: false }],
  [VK.leftShift, { name: "shift", scan: 0x2a, isExtended: false }],
  [VK.leftAlt, { name: "alt", scan: 0x38, isExtended: false }],
  [VK.leftWindows, { name: "meta", scan: 0x5b, isExtended: true }],
  [VK.rightControl, { name: "control", scan: 0x1d, isExtended: true }],
  [VK.rightShift, { name: "shift", scan: 0x36, isExtended: false }],
  [VK.rightAlt, { name: "alt", scan: 0x38, isExtended: true }],
  [VK.rightWindows, { name: "meta", scan: 0x5c, isExtended: true }],
]);

/** Those that have a twin on the keypad are the extended one of the two. */
export const NAVIGATION_KEYS = new Map<number, NamedKey>([
  [0x21, "PageUp"],
  [0x22, "PageDown"],
  [0x23, "End"],
  [0x24, "Home"],
  [0x25, "Left"],
  [0x26, "Up"],
  [0x27, "Right"],
  [0x28, "Down"],
  [0x2d, "Insert"],
  [0x2e, "Delete"],
]);

const F1 = 0x70;

export const NAMED_KEYS = new Map<number, NamedKey>([
  [0x08, "Backspace"],
  [0x09, "Tab"],
  [0x0d, "Enter"],
  [0x1b, "Escape"],
  ...NAVIGATION_KEYS,
  ...Array.from({ length: 24 }, (_, index): [number, NamedKey] => [F1 + index, `F${index + 1}`]),
]);

export const ALL_KEYS = Array.from({ length: 0xff }, (_, code) => code);

export function isKeypadCharacter(code: number): boolean {
  return code >= 0x60 && code <= 0x6f;
}

/** The locks, and the keys for sound and media. None of them moves the caret. */
export function leavesTextAlone(code: number): boolean {
  const locks = [VK.capsLock, 0x90, 0x91];
  return [...locks, VK.unassigned].includes(code) || (code >= 0xad && code <= 0xb3);
}

export function modifiersOf(held: ReadonlySet<number>): Modifiers {
  const names = Array.from(held, (code) => MODIFIER_KEYS.get(code)?.name);
  const has = (name: keyof Modifiers): boolean => names.includes(name);
  return { shift: has("shift"), control: has("control"), alt: has("alt"), meta: has("meta") };
}

export function keysFor({ shift, control, alt, meta }: Modifiers): Set<number> {
  const keys = [
    control && VK.leftControl,
    shift && VK.leftShift,
    alt && VK.leftAlt,
    meta && VK.leftWindows,
  ];
  return new Set(keys.filter((key) => key !== false));
}
