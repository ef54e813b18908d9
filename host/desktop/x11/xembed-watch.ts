import type { WatchOldTray } from "../linux/tray/xembed-icon.ts";
import { Connection, NONE } from "./connection.ts";

export const watchXembedTray: WatchOldTray = (env, listener) => {
  let isStopped = false;
  const tell = (isThere: boolean): void => void (isStopped || listener(isThere));

  async function watch(x: Connection): Promise<void> {
    const selection = `_NET_SYSTEM_TRAY_S${x.screenNumber}`;
    // The owner is asked for each time, so that no answer overtakes an event.
    const look = async (): Promise<void> => tell((await x.ownerOf(selection)) !== NONE);
    x.on("OwnerChange", () => void look());
    await x.watchOwner(selection);
    await look();
    await x.closed;
  }

  const display = env["DISPLAY"];
  const opening = display ? Connection.open(display) : Promise.reject(new Error("No display."));
  const onGone = (): void => tell(false);
  opening.then(watch).then(onGone, onGone);
  return () => {
    isStopped = true;
    opening.then((x) => x.close()).catch(() => undefined);
  };
};
