/** One element of a Lucide icon, as an SVG path in a square of 24. */
export interface Outline<Path = string> {
  path: Path;
  isFilled: boolean;
  isStroked: boolean;
}

export const LUCIDE = { size: 24, strokeWidth: 2 };

const ELEMENT = /<(path|circle|ellipse|rect)\b([^>]*)>/g;

function ellipse(x: number, y: number, across: number, down: number): string {
  const half = (to: number): string => `A${across} ${down} 0 0 0 ${to} ${y}`;
  return `M${x - across} ${y}${half(x + across)}${half(x - across)}Z`;
}

function rectangle(x: number, y: number, width: number, height: number, radius: number): string {
  const r = Math.min(radius, width / 2, height / 2);
  const corner = (right: number, down: number): string =>
    `a${r} ${r} 0 0 1 ${right * r} ${down * r}`;
  const [across, down] = [width - 2 * r, height - 2 * r];
  return [
    `M${x + r} ${y}`,
    `h${across}${corner(1, 1)}v${down}${corner(-1, 1)}`,
    `h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}Z`,
  ].join("");
}

/** The set uses four elements and one stroke, so its icons need no SVG renderer. */
export function outlinesOf(body: string): Outline[] {
  return Array.from(body.matchAll(ELEMENT), ([, tag, attributes = ""]) => {
    const text = (name: string): string =>
      new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1] ?? "";
    const [x = 0, y = 0, cx = 0, cy = 0, r = 0, rx = 0, ry = 0, width = 0, height = 0] =
      "x y cx cy r rx ry width height".split(" ").map((name) => Number(text(name)));
    let path = text("d");
    if (tag === "rect") path = rectangle(x, y, width, height, rx || ry);
    if (tag === "circle" || tag === "ellipse") path = ellipse(cx, cy, r || rx, r || ry);
    return { path, isFilled: text("fill") === "currentColor", isStroked: !text("fill-rule") };
  });
}
