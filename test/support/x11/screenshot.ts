import { writeFileSync } from "node:fs";
import { requireSkia } from "../../../host/desktop/skia.ts";
import { Connection } from "../../../host/desktop/x11/connection.ts";

const Z_PIXMAP = 2;

/** Writes the whole of an X display as a PNG. */
export async function saveScreenshot(display, file) {
  const x = await Connection.open(display);
  const { pixel_width: width, pixel_height: height } = x.screen;
  const { data } = await x.ask((done) =>
    x.client.GetImage(Z_PIXMAP, x.root, 0, 0, width, height, 0xff_ffff, done),
  );
  await x.close();
  const canvas = requireSkia().createCanvas(width, height);
  const image = canvas.getContext("2d").createImageData(width, height);
  for (let at = 0; at < data.length; at += 4)
    image.data.set([data[at + 2], data[at + 1], data[at], 255], at);
  canvas.getContext("2d").putImageData(image, 0, 0);
  writeFileSync(file, canvas.toBuffer("image/png"));
}
