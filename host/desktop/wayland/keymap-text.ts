// From the text in which Wayland hands out the user's layouts, to the table that X11 fills too.
import koffi from "koffi";
import { type KeyGroup, Keymap } from "../linux/keys/keymap.ts";
import { FIRST_KEYCODE, isModifier, LOCKS } from "../linux/keysyms.ts";
import type { Watch } from "./protocol.ts";
import {
  consumedBy,
  countGroups,
  countLevels,
  freeKeymap,
  freeState,
  keymapFrom,
  keysymsAt,
  maskOfKey,
  modsFor,
  newState,
  setMods,
} from "./xkb.ts";

const LAST_KEYCODE = 255;
const MOST_MIXES = 16;

export interface Layouts {
  keymap: Keymap;
  modifierKeys: Watch["modifierKeys"];
}

function readGroup(keymap: unknown, keycode: number, group: number): KeyGroup {
  const entries: KeyGroup["type"]["entries"] = [];
  const state = newState(keymap);
  const keysyms = Array.from({ length: countLevels(keymap, keycode, group) }, (_, level) => {
    const mixes = new Uint32Array(MOST_MIXES);
    const count = Number(modsFor(keymap, keycode, group, level, mixes, MOST_MIXES));
    for (const mods of mixes.subarray(0, count)) {
      setMods(state, mods, 0, 0, 0, 0, group);
      const consumed = consumedBy(state, keycode);
      entries.push({ mods, level, preserved: mods & ~consumed });
    }
    const list = [null];
    return keysymsAt(keymap, keycode, group, level, list) > 0
      ? Number(koffi.decode(list[0], "uint32_t"))
      : 0;
  });
  freeState(state);
  return { type: { mask: entries.reduce((mask, { mods }) => mask | mods, 0), entries }, keysyms };
}

/** Nothing if libxkbcommon cannot read it. */
export function readLayouts(text: string): Layouts | undefined {
  const keymap = keymapFrom(text);
  if (!keymap) return undefined;
  const keys = new Map<number, KeyGroup[]>();
  const modifierKeys: Layouts["modifierKeys"] = [];
  for (let keycode = FIRST_KEYCODE; keycode <= LAST_KEYCODE; keycode++) {
    const groups = Array.from({ length: countGroups(keymap, keycode) }, (_, group) =>
      readGroup(keymap, keycode, group),
    );
    keys.set(keycode, groups);
    if (!isModifier(groups[0]?.keysyms[0] ?? 0)) continue;
    modifierKeys.push([keycode, maskOfKey(keymap, keycode) & ~LOCKS]);
  }
  freeKeymap(keymap);
  return { keymap: new Keymap(keys), modifierKeys };
}
