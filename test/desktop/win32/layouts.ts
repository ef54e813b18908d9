// Keyboard layouts as Windows documents them, since Wine gives the hook neither AltGr nor accents.
const letters = Object.fromEntries(
  Array.from("abcdefghijklmnopqrstuvwxyz", (letter) => [
    letter.toUpperCase().charCodeAt(0),
    [letter, letter.toUpperCase()],
  ]),
);
export const CODE = {
  backspace: 0x08,
  tab: 0x09,
  space: 0x20,
  left: 0x25,
  seven: 0x37,
  e: 0x45,
  k: 0x4b,
  q: 0x51,
  x: 0x58,
  divide: 0x6f,
  semicolon: 0xba,
  slash: 0xbf,
  acute: 0xdd,
};
const COMMON = { ...letters, [CODE.space]: [" ", " "], [CODE.divide]: ["/", "/"] };
const ACCENTED = { e: "é", " ": "´" };

/** Each key has its plain, shifted and AltGr character. The app sets `accent` when it gets a dead key. */
function layoutOf(id, keys, deadKey) {
  const layout = {
    id,
    accent: false,
    scanOf: (code) => code,
    translate(code, { shift, altGraph, capsLock }) {
      if (code === deadKey && !altGraph) return layout.accent ? { text: "´´" } : "dead";
      const [plain = "", shifted = "", third = ""] = keys[code] ?? [];
      const isShifted = shift !== (capsLock && /\p{L}/u.test(plain));
      const own = isShifted ? shifted : plain;
      const text = altGraph ? third : own;
      return { text: layout.accent && text ? (ACCENTED[text] ?? `´${text}`) : text };
    },
  };
  return layout;
}

export const us = () =>
  layoutOf(1, {
    ...COMMON,
    [CODE.seven]: ["7", "&"],
    [CODE.semicolon]: [";", ":"],
    [CODE.slash]: ["/", "?"],
  });
export const german = () =>
  layoutOf(2, { ...COMMON, [CODE.q]: ["q", "Q", "@"], [CODE.seven]: ["7", "/", "{"] }, CODE.acute);
export const russian = () => layoutOf(3, { [CODE.k]: ["л", "Л"] });
