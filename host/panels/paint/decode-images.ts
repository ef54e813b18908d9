// A process of its own, since an extension's image may crash or hang the code that reads it.
import { requireSkia } from "../../desktop/skia.ts";
import type { Bitmap, ImageRequest } from "./image-decoder.ts";

const WIDEST_ASPECT = 4;
const MOST_PIXELS = 4096 * 4096;
const PNG_SIZE_AT = 16;

const skia = requireSkia();
skia.setTextRenderer("system");

async function decode({ url, height }: ImageRequest): Promise<Bitmap> {
  if (!/^data:/i.test(url)) throw new Error("It is no data: URL.");
  const bytes = Buffer.from(await (await fetch(url)).arrayBuffer());
  const isPng = bytes.toString("latin1", 1, 4) === "PNG";
  const area = isPng ? bytes.readUInt32BE(PNG_SIZE_AT) * bytes.readUInt32BE(PNG_SIZE_AT + 4) : 0;
  if (area > MOST_PIXELS) throw new Error("It is too large.");

  const image = await skia.loadImage(bytes);
  const aspect = image.width / image.height;
  const width = Math.max(Math.round(height * Math.min(aspect, WIDEST_ASPECT)), 1);
  const drawnHeight = Math.min(height, width / aspect);
  const context = skia.createCanvas(width, height).getContext("2d");
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, (height - drawnHeight) / 2, width, drawnHeight);
  return { width, height, pixels: new Uint8Array(context.getImageData(0, 0, width, height).data) };
}

process.on("message", async (request: ImageRequest) => {
  process.send?.(await decode(request).catch(() => null));
});
process.send?.(null);
