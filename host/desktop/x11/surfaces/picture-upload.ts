import type { Picture } from "../../ui.ts";
import type { Connection } from "../connection.ts";

const PUT_IMAGE = 72;
const Z_PIXMAP = 2;
const HEADER_WORDS = 6;
/** Without the extension for big requests. */
const MOST_REQUEST_WORDS = 0xffff;
/** About a row of the list, so that a moved highlight sends little else. */
const BAND_HEIGHT = 32;

export interface Target {
  pixmap: number;
  context: number;
  depth: number;
}

/** Swaps red and blue, and tells whether any pixel differs from the one that it replaces. */
function convert(from: Int32Array, to: Int32Array): boolean {
  let difference = 0;
  for (let index = 0; index < from.length; index++) {
    const pixel = from[index] ?? 0;
    const swapped = (pixel & 0xff00_ff00) | ((pixel >>> 16) & 0xff) | ((pixel & 0xff) << 16);
    difference |= swapped ^ (to[index] ?? 0);
    to[index] = swapped;
  }
  return difference !== 0;
}

/** Sends pictures to a pixmap in bands, and only those that have changed. It makes no garbage. */
export class PictureUpload {
  readonly #x: Connection;
  /** The requests for the last picture. The socket reads them until the server has answered. */
  #requests = new Int32Array(0);

  constructor(x: Connection) {
    this.#x = x;
  }

  /** `isFresh` says that the pixmap does not hold the last picture. */
  send({ width, height, pixels }: Picture, target: Target, isFresh: boolean): void {
    const bandHeight = Math.min(
      Math.floor((MOST_REQUEST_WORDS - HEADER_WORDS) / width),
      BAND_HEIGHT,
    );
    const needed = width * height + HEADER_WORDS * Math.ceil(height / bandHeight);
    if (this.#requests.length < needed) this.#requests = new Int32Array(needed);
    const source = new Int32Array(pixels.buffer, pixels.byteOffset, width * height);

    for (let top = 0, at = 0; top < height; top += bandHeight) {
      const rows = Math.min(bandHeight, height - top);
      const band = this.#requests.subarray(at, (at += HEADER_WORDS + width * rows));
      const differs = convert(
        source.subarray(width * top, width * (top + rows)),
        band.subarray(HEADER_WORDS),
      );
      if (!differs && !isFresh) continue;
      const [size, corner] = [width | (rows << 16), top << 16];
      band.set([
        PUT_IMAGE | (Z_PIXMAP << 8),
        target.pixmap,
        target.context,
        size,
        corner,
        target.depth << 8,
      ]);
      this.#x.sendBytes(Buffer.from(band.buffer, band.byteOffset, band.byteLength));
    }
  }
}
