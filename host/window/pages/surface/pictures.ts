import { on, tell } from "../host-link.ts";
import { reportViewport, type Shown } from "./surface.tsx";

/** The host sends the next picture of a kind only once `show` has had the last. */
export function receivePictures(show: (shown: Shown) => void): void {
  on("picture", (picture, bytes) => {
    show({ ...picture, pixels: new Uint8ClampedArray(bytes ?? new ArrayBuffer(0)) });
    tell("shown", picture.kind);
  });
  reportViewport();
}
