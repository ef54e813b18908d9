import type { Pointer } from "x11";
import type { Focus, Rectangle } from "../../engine/input.ts";
import { markIfOwn } from "../own-windows.ts";
import { type Connection, NONE } from "./connection.ts";

async function titleOf(x: Connection, window: number): Promise<string> {
  const [modern, legacy] = await Promise.all([
    x.property(window, "_NET_WM_NAME"),
    x.property(window, "WM_NAME"),
  ]);
  const property = modern ?? legacy;
  if (!property) return "";
  return property.data.toString(property.type === (await x.atom("STRING")) ? "latin1" : "utf8");
}

/** Describes an app's top-level window. Any other window has no class, and gives nothing. */
export async function describeWindow(x: Connection, window: number): Promise<Focus | undefined> {
  const [windowClass, pid, title] = await Promise.all([
    x.property(window, "WM_CLASS"),
    x.property(window, "_NET_WM_PID"),
    titleOf(x, window),
  ]);
  if (!windowClass) return undefined;
  const [name = "", id = ""] = windowClass.data.toString().split("\0");
  const described = {
    window: String(window),
    app: { id, name },
    title,
    pid: pid?.data.length === 4 ? pid.data.readUInt32LE() : undefined,
  };
  return markIfOwn(described, "class");
}

/** Toolkits give the focus to a hidden child of their window. */
export async function windowAround(x: Connection, inner: number): Promise<Focus | undefined> {
  for (let window = inner; window !== NONE && window !== x.root;) {
    const [described, tree] = await Promise.all([
      describeWindow(x, window),
      x.ask<{ parent: number }>((done) => x.client.QueryTree(window, done)),
    ]);
    if (described) return described;
    window = tree?.parent ?? NONE;
  }
  return undefined;
}

/** Without the shadow that a window which decorates itself draws around it. */
export async function windowBounds(x: Connection, window: number): Promise<Rectangle | undefined> {
  const [size, corner, [left = 0, right = 0, top = 0, bottom = 0]] = await Promise.all([
    x.ask<{ width: number; height: number }>((done) => x.client.GetGeometry(window, done)),
    x.ask<{ destX: number; destY: number }>((done) =>
      x.client.TranslateCoordinates(window, x.root, 0, 0, done),
    ),
    x.numbers(window, "_GTK_FRAME_EXTENTS"),
  ]);
  if (!size || !corner) return undefined;
  const [width, height] = [size.width - left - right, size.height - top - bottom];
  return { x: corner.destX + left, y: corner.destY + top, width, height };
}

export function queryPointer(x: Connection, window = x.root): Promise<Pointer | undefined> {
  return x.ask<Pointer>((done) => x.client.QueryPointer(window, done));
}

export async function windowUnderPointer(x: Connection): Promise<Focus | undefined> {
  let window = (await queryPointer(x))?.child ?? NONE;
  while (window !== NONE) {
    const [described, pointer] = await Promise.all([
      describeWindow(x, window),
      queryPointer(x, window),
    ]);
    if (described) return described;
    window = pointer?.child ?? NONE;
  }
  return undefined;
}
