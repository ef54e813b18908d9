/** SF Symbols may be used on Apple's systems only. These are Lucide's names for the like. */
const LUCIDE_NAMES: Record<string, string> = {
  "arrow.clockwise": "rotate-cw",
  "arrow.counterclockwise": "rotate-ccw",
  "arrow.left.arrow.right": "arrow-left-right",
  "arrow.up.arrow.down": "arrow-up-down",
  "character.book": "book-a",
  "doc.on.clipboard": "clipboard",
  "doc.on.doc": "copy",
  "square.and.arrow.down": "download",
  "square.and.arrow.up": "share",
  "square.and.pencil": "square-pen",
  bolt: "zap",
  bubble: "message-circle",
  character: "type",
  checkmark: "check",
  curlybraces: "braces",
  doc: "file-text",
  envelope: "mail",
  gear: "settings",
  gearshape: "settings",
  magnifyingglass: "search",
  mappin: "map-pin",
  note: "sticky-note",
  number: "hash",
  paperplane: "send",
  person: "user",
  photo: "image",
  qrcode: "qr-code",
  questionmark: "circle-help",
  safari: "compass",
  speaker: "volume-2",
  sum: "sigma",
  textformat: "case-sensitive",
  xmark: "x",
};

/** Lucide icons to try for a symbol, best first: a name such as `trash.fill` narrows at each dot. */
export function lookalikesOf(symbol: string): string[] {
  const parts = symbol.split(".").slice(0, 6);
  return parts.map((_part, dropped) => {
    const name = parts.slice(0, parts.length - dropped).join(".");
    const isListed = Object.hasOwn(LUCIDE_NAMES, name);
    return `lucide:${isListed ? LUCIDE_NAMES[name] : name.replaceAll(".", "-")}`;
  });
}
