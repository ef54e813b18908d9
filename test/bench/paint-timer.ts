import { setTimeout as sleep } from "node:timers/promises";

/** A picture that stands for this long is the finished one. */
const STILL_MS = 150;
const GIVE_UP_MS = 3000;
const [RAW_RECTANGLES, Z_PIXMAP] = [0, 2];

/**
 * Gives a function that measures the milliseconds from `act` until a strip of the screen first
 * looks as it ends up. It looks only when the X server tells of drawing, as polling would take
 * a core from what it measures.
 */
export async function createPaintTimer(x) {
  const damage = await x.extension("damage");
  damage.Create(x.client.AllocID(), x.root, RAW_RECTANGLES);

  return async function timePaint({ left, top, width }, act) {
    const grab = async () => {
      const request = (done) => x.client.GetImage(Z_PIXMAP, x.root, left, top, width, 2, -1, done);
      return (await x.ask(request)).data;
    };
    let last = { picture: await grab(), at: Infinity };
    const stopLooking = x.on("DamageNotify", async ({ area }) => {
      if (area.y > top + 1 || area.y + area.h <= top) return;
      const picture = await grab();
      if (!picture.equals(last.picture)) last = { picture, at: performance.now() };
    });
    const start = performance.now();
    await act();
    while (performance.now() < Math.min(last.at + STILL_MS, start + GIVE_UP_MS)) await sleep(50);
    stopLooking();
    return last.at - start;
  };
}
