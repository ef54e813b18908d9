import type { Rectangle } from "../../../engine/input.ts";
import { dll, type Handle, lastError } from "../../../os/win32/dll.ts";
import { type Picture, type Point, type SurfaceInput, WHEEL_NOTCH } from "../../ui.ts";
import { bytesAt, POINT, structure } from "./memory.ts";
import { createWindow } from "./own-window.ts";
import { setWindowPos, showWindow, SWP, TOPMOST, user32 } from "./user32.ts";

/** On top, off the taskbar, see-through, and never the active window. */
const STYLE = 0x8 | 0x80 | 0x8_0000 | 0x800_0000;
const MESSAGE = {
  mouseActivate: 0x21,
  move: 0x200,
  mainDown: 0x201,
  mainUp: 0x202,
  secondaryDown: 0x204,
  secondaryUp: 0x205,
  wheel: 0x20a,
  leave: 0x2a3,
};
const DO_NOT_ACTIVATE = 3;
const HIDE = 0;
const WHEEL_DELTA = 120;
const ON_LEAVING = 0x2;
const WITH_ALPHA = 0x2;
/** `BLENDFUNCTION`: over what lies behind, by each pixel's own alpha. */
const BLEND = Buffer.from([0, 0, 255, 1]);

const TRACKMOUSEEVENT = structure({
  size: "uint",
  flags: "uint",
  window: "intptr",
  hoverTime: "uint",
});
const BITMAPINFO = structure({
  size: "uint",
  width: "int",
  height: "int",
  planes: "uint16",
  bitCount: "uint16",
  compression: "uint",
  imageSize: "uint",
  xResolution: "int",
  yResolution: "int",
  colors: "uint",
  importantColors: "uint",
});

const gdi32 = dll("gdi32");
const createContext = gdi32<Handle>("intptr CreateCompatibleDC(intptr like)");
const deleteContext = gdi32("int DeleteDC(intptr context)");
const createBitmap = gdi32<Handle>(
  "intptr CreateDIBSection(intptr context, void *info, uint usage, _Out_ void **bits, intptr file, uint offset)",
);
const selectObject = gdi32<Handle>("intptr SelectObject(intptr context, intptr object)");
const deleteObject = gdi32("int DeleteObject(intptr object)");
const trackMouseEvent = user32("int TrackMouseEvent(void *wish)");
const updateLayeredWindow = user32(
  `int UpdateLayeredWindow(intptr window, intptr screen, void *place, void *size,
    intptr source, void *origin, uint key, void *blend, uint flags)`,
);

type Pixels = Pick<Picture, "width" | "height" | "pixels">;

const lowWord = (value: number): number => (Number(value) << 16) >> 16;
const highWord = (value: number): number => Number(BigInt.asIntN(32, BigInt(value))) >> 16;

/** Windows has blue first. */
function copyPixels(from: Uint8Array, to: Buffer): void {
  to.set(from);
  for (let index = 0; index < to.length; index += 4) {
    to[index] = from[index + 2] ?? 0;
    to[index + 2] = from[index] ?? 0;
  }
}

function withBitmap({ width, height, pixels }: Pixels, use: (context: Handle) => void): void {
  // With a height below 0, the first row is the top one.
  const info = BITMAPINFO.write({
    size: BITMAPINFO.size,
    width,
    height: -height,
    planes: 1,
    bitCount: 32,
  });
  const bits: [bigint | null] = [null];
  const context = createContext(0);
  const bitmap = createBitmap(context, info, 0, bits, 0, 0);
  try {
    if (!bits[0]) throw new Error(`Windows has no room for a picture (error ${lastError()}).`);
    copyPixels(pixels, bytesAt(bits[0], pixels.length));
    selectObject(context, bitmap);
    use(context);
  } finally {
    deleteContext(context);
    deleteObject(bitmap);
  }
}

/** The window of one painted panel. It hears the pointer, and never takes the keyboard. */
export class LayeredWindow {
  readonly #window: Handle;
  readonly #hear: (input: SurfaceInput) => void;
  #corner: Point = { x: 0, y: 0 };
  #pressedAt: Point | undefined;

  constructor(title: string, hear: (input: SurfaceInput) => void) {
    this.#hear = hear;
    const options = { title, extendedStyle: STYLE };
    this.#window = createWindow((...message) => this.#onMessage(...message), options);
  }

  show(picture: Pixels, { x, y }: Rectangle): void {
    this.#corner = { x, y };
    const size = POINT.write({ x: picture.width, y: picture.height });
    withBitmap(picture, (context) => {
      const [place, origin] = [POINT.write({ x, y }), POINT.write({})];
      updateLayeredWindow(this.#window, 0, place, size, context, origin, 0, BLEND, WITH_ALPHA);
    });
    setWindowPos(
      this.#window,
      TOPMOST,
      0,
      0,
      0,
      0,
      SWP.keepPlace | SWP.keepSize | SWP.noActivate | SWP.show,
    );
  }

  hide(): void {
    showWindow(this.#window, HIDE);
  }

  #onMessage(message: number, wParam: number, lParam: number): number | undefined {
    if (message === MESSAGE.mouseActivate) return DO_NOT_ACTIVATE;
    const input = this.#inputOf(message, wParam, { x: lowWord(lParam), y: highWord(lParam) });
    if (input) this.#hear(input);
    return input && 0;
  }

  #inputOf(message: number, wParam: number, at: Point): SurfaceInput | undefined {
    switch (message) {
      case MESSAGE.move:
        trackMouseEvent(
          TRACKMOUSEEVENT.write({
            size: TRACKMOUSEEVENT.size,
            flags: ON_LEAVING,
            window: this.#window,
          }),
        );
        return { type: "hover", at };
      case MESSAGE.leave:
        return { type: "hover", at: undefined };
      case MESSAGE.mainDown:
      case MESSAGE.secondaryDown:
        this.#pressedAt = at;
        return undefined;
      case MESSAGE.mainUp:
      case MESSAGE.secondaryUp:
        return this.#clickAt(at, message === MESSAGE.secondaryUp);
      case MESSAGE.wheel: {
        // This one's place is on the screen.
        const inside = { x: at.x - this.#corner.x, y: at.y - this.#corner.y };
        return {
          type: "wheel",
          at: inside,
          distance: (-highWord(wParam) / WHEEL_DELTA) * WHEEL_NOTCH,
        };
      }
      default:
        return undefined;
    }
  }

  /** A button that went down elsewhere makes no click. */
  #clickAt(at: Point, secondary: boolean): SurfaceInput | undefined {
    const from = this.#pressedAt;
    this.#pressedAt = undefined;
    return from && { type: "click", from, at, secondary };
  }
}
