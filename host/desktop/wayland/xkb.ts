// The part of libxkbcommon that reads a keymap and follows its keys.
import { lazily, xkbContext } from "../linux/xkbcommon.ts";

const newKeymap = lazily("void *xkb_keymap_new_from_string(void *, const char *, int, int)");
export const freeKeymap = lazily("void xkb_keymap_unref(void *)");
export const countGroups = lazily<number>(
  "uint32_t xkb_keymap_num_layouts_for_key(void *, uint32_t)",
);
export const countLevels = lazily<number>(
  "uint32_t xkb_keymap_num_levels_for_key(void *, uint32_t, uint32_t)",
);
export const keysymsAt = lazily<number>(
  "int xkb_keymap_key_get_syms_by_level(void *, uint32_t, uint32_t, uint32_t, _Out_ void **)",
);
export const modsFor = lazily<number>(
  "size_t xkb_keymap_key_get_mods_for_level(void *, uint32_t, uint32_t, uint32_t, uint32_t *, size_t)",
);
export const newState = lazily("void *xkb_state_new(void *)");
export const freeState = lazily("void xkb_state_unref(void *)");
export const moveKey = lazily("int xkb_state_update_key(void *, uint32_t, int)");
export const setMods = lazily(
  "int xkb_state_update_mask(void *, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t)",
);
export const modsOf = lazily<number>("uint32_t xkb_state_serialize_mods(void *, int)");
export const consumedBy = lazily<number>(
  "uint32_t xkb_state_key_get_consumed_mods(void *, uint32_t)",
);
export const groupOf = lazily<number>("uint32_t xkb_state_serialize_layout(void *, int)");

export const COMPONENTS = { depressed: 1, latched: 2, locked: 4, layout: 128 };
const TEXT_FORMAT = 1;

/** Nothing if it cannot be read. */
export function keymapFrom(text: string): unknown {
  return newKeymap(xkbContext(), text, TEXT_FORMAT, 0);
}

/** The modifiers that a key sets while it is down. */
export function maskOfKey(keymap: unknown, keycode: number): number {
  const state = newState(keymap);
  moveKey(state, keycode, 1);
  const mask = modsOf(state, COMPONENTS.depressed);
  freeState(state);
  return mask;
}
