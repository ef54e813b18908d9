import { type ChildProcess, fork } from "node:child_process";
import * as v from "valibot";
import { within } from "../../base/time-limits.ts";
import { buildPath } from "../../os/paths.ts";
import { NO_CONSOLE } from "../../os/programs.ts";

const PATIENCE_MS = { starting: 15_000, image: 3000 };
const IDLE_MS = 3000;

export interface ImageRequest {
  /** A `data:` URL. */
  url: string;
  /** In pixels. */
  height: number;
}

const Side = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(4096));
/** Red, green, blue and alpha, not premultiplied. */
const Bitmap = v.pipe(
  v.object({ width: Side, height: Side, pixels: v.instance(Uint8Array) }),
  v.check(({ width, height, pixels }) => pixels.length === 4 * width * height),
);
export type Bitmap = v.InferOutput<typeof Bitmap>;

/** Its next message, or nothing if it dies first. */
function answerOf(child: ChildProcess): Promise<unknown> {
  return new Promise((resolve) => {
    function finish(answer?: unknown): void {
      child.off("message", finish).off("disconnect", finish);
      resolve(answer);
    }
    child.on("message", finish).on("disconnect", finish);
  });
}

/** Turns images into pixels, one at a time, in a process that is there only while it has work. */
export class ImageDecoder {
  #child: ChildProcess | undefined;
  #lastInLine: Promise<unknown> = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;

  /** Gives nothing for an image that cannot be read, or not in time. */
  decode(request: ImageRequest): Promise<Bitmap | undefined> {
    const bitmap = this.#lastInLine.then(() => this.#decode(request)).catch(() => undefined);
    this.#lastInLine = bitmap;
    return bitmap;
  }

  async #decode(request: ImageRequest): Promise<Bitmap | undefined> {
    clearTimeout(this.#idleTimer);
    const child = this.#child?.connected ? this.#child : await this.#launch();
    if (!child.connected) return undefined;
    child.send(request);
    const bitmap = await within(PATIENCE_MS.image, answerOf(child));
    if (bitmap === undefined) this.#end();
    else this.#idleTimer = setTimeout(() => this.#end(), IDLE_MS).unref();
    return v.is(Bitmap, bitmap) ? bitmap : undefined;
  }

  async #launch(): Promise<ChildProcess> {
    const child = fork(buildPath("ui", "decode-images.js"), {
      ...NO_CONSOLE,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv: [],
    });
    child.on("error", () => undefined);
    // It never keeps the host from ending, and then ends too.
    child.unref();
    this.#child = child;
    await within(PATIENCE_MS.starting, answerOf(child));
    return child;
  }

  #end(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}
