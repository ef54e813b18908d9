import type * as Canvas from "@napi-rs/canvas";
import { messageOf } from "@tabext/sdk";
import { once } from "node:events";
import { createRequire } from "node:module";
import { startWorker } from "../base/young-heap.ts";

export type Skia = typeof Canvas;

const modules = createRequire(import.meta.url);
const LIBRARY = "@napi-rs/canvas";
/** Left alone, the library reads every font as it loads. Only on Windows does it need that. */
const LAZY_FONTS = "DISABLE_SYSTEM_FONTS_LOAD";
/** `system` draws text as the system's own apps do. That, and the fonts, hold for all threads. */
const LIST_FONTS = `
  const skia = require(require("node:worker_threads").workerData);
  skia.setTextRenderer("system");
  const findsFonts = skia.createCanvas(1, 1).getContext("2d").measureText("x").width > 0;
  if (!findsFonts) skia.GlobalFonts.enableSystemFonts([]);`;

/** The library that paints the panels on every system. */
export function requireSkia(): Skia {
  process.env[LAZY_FONTS] = "1";
  try {
    return modules(LIBRARY);
  } finally {
    delete process.env[LAZY_FONTS];
  }
}

export function whyNoPainter(): string | undefined {
  try {
    return void requireSkia();
  } catch (error) {
    return `There is no popup and no bar, since ${LIBRARY} does not load: ${messageOf(error)}`;
  }
}

let loading: Promise<Skia> | undefined;

/** The same, ready for text. Thousands of fonts take a second to list, for which no key waits. */
export function loadSkia(): Promise<Skia> {
  async function load(): Promise<Skia> {
    const skia = requireSkia();
    const options = { eval: true, execArgv: [], env: { [LAZY_FONTS]: "1" } };
    const worker = startWorker(LIST_FONTS, { ...options, workerData: modules.resolve(LIBRARY) });
    await once(worker, "exit");
    return skia;
  }
  return (loading ??= load());
}
