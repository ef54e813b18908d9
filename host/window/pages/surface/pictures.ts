import { on, tell } from "../host-link.ts";
import { systemIsDark } from "../theme.ts";
import type { Shown } from "./surface.tsx";

/** Tells the host now, and at each change, what its pictures must suit. */
function reportViewport(): void {
  function report(): void {
    const size = { width: innerWidth, height: innerHeight };
    tell("viewport", { ...size, density: devicePixelRatio, isDark: systemIsDark.matches });
  }
  function watchDensity(): void {
    const now = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    now.addEventListener("change", watchDensity, { once: true });
    report();
  }
  addEventListener("resize", report);
  systemIsDark.addEventListener("change", report);
  watchDensity();
}

/** The host sends the next picture of a kind only once `show` has had the last. */
export function receivePictures(show: (shown: Shown) => void): void {
  on("picture", (picture, bytes) => {
    show({ ...picture, pixels: new Uint8ClampedArray(bytes ?? new ArrayBuffer(0)) });
    tell("shown", picture.kind);
  });
  reportViewport();
}
