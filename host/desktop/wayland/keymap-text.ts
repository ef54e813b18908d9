// From the text in which Wayland hands out the user's layouts, to the table that X11 fills too.
import koffi from "koffi";
import { type KeyGroup, Keymap } from "../linux/keys/keymap.ts";
import { FIRST_KEYCODE, isModifier, LOCKS } from "../linux/keysyms.ts";
import { lazily, xkbContext } from "../linux/xkbcommon.ts";
import type { Watch } from "./protocol.ts";

const newKeymap = lazily("void *xkb_keymap_new_from_string(void *, const char *, int, int)");
const freeKeymap = lazily("void xkb_keymap_unref(void *)");
const countGroups = lazily<number>("uint32_t xkb_keymap_num_layouts_for_key(void *, uint32_t)");
const countLevels = lazily<number>(
  "uint32_t xkb_keymap_num_levels_for_key(void *, uint32_t, uint32_t)",
);
const keysymsAt = lazily<number>(
  "int xkb_keymap_key_get_syms_by_level(void *, uint32_t, uint32_t, uint32_t, _Out_ void **)",
);
const modsFor = lazily<number>(
  "size_t xkb_keymap_key_get_mods_for_level(void *, uint32_t, uint32_t, uint32_t, uint32_t *, size_t)",
);
const newState = lazily("void *xkb_state_new(void *)");
const freeState = lazily("void xkb_state_unref(void *)");
const moveKey = lazily("int xkb_state_update_key(void *, uint32_t, int)");
const setMods = lazily(
  "int xkb_state_update_mask(void *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)",
);
const modsOf = lazily<number>("uint32_t xkb_state_serialize_mods(void *, int)");
const consumedBy = lazily<number>("uint32_t xkb_state_key_get_consumed_mods(void *, uint32_t)");

const TEXT_FORMAT = 1;
const KEY_DOWN = 1;
const DEPRESSED = 1;
const LAST_KEYCODE = 255;
const MOST_MIXES = 16;

export interface Layouts {
  keymap: Keymap;
  modifierKeys: Watch["modifierKeys"];
}

function withState<Result>(keymap: unknown, use: (state: unknown) => Result): Result {
  const state = newState(keymap);
  try {
    return use(state);
  } finally {
    freeState(state);
  }
}

function readGroup(keymap: unknown, keycode: number, group: number): KeyGroup {
  const entries: KeyGroup["type"]["entries"] = [];
  const keysyms = Array.from({ length: countLevels(keymap, keycode, group) }, (_, level) => {
    const mixes = new Uint32Array(MOST_MIXES);
    const count = Number(modsFor(keymap, keycode, group, level, mixes, MOST_MIXES));
    for (const mods of mixes.subarray(0, count)) {
      const consumed = withState(
        keymap,
        (state) => (setMods(state, mods, 0, 0, 0, 0, group), consumedBy(state, keycode)),
      );
      entries.push({ mods, level, preserved: mods & ~consumed });
    }
    const list = [null];
    return keysymsAt(keymap, keycode, group, level, list) > 0
      ? Number(koffi.decode(list[0], "uint32_t"))
      : 0;
  });
  return { type: { mask: entries.reduce((mask, { mods }) => mask | mods, 0), entries }, keysyms };
}

/** Nothing if libxkbcommon cannot read it. */
export function readLayouts(text: string): Layouts | undefined {
  const keymap = newKeymap(xkbContext(), text, TEXT_FORMAT, 0);
  if (!keymap) return undefined;
  const keys = new Map<number, KeyGroup[]>();
  const modifierKeys: Layouts["modifierKeys"] = [];
  for (let keycode = FIRST_KEYCODE; keycode <= LAST_KEYCODE; keycode++) {
    const groups = Array.from({ length: countGroups(keymap, keycode) }, (_, group) =>
      readGroup(keymap, keycode, group),
    );
    keys.set(keycode, groups);
    if (!isModifier(groups[0]?.keysyms[0] ?? 0)) continue;
    const mask = withState(
      keymap,
      (state) => (moveKey(state, keycode, KEY_DOWN), modsOf(state, DEPRESSED)),
    );
    modifierKeys.push([keycode, mask & ~LOCKS]);
  }
  freeKeymap(keymap);
  return { keymap: new Keymap(keys), modifierKeys };
}
