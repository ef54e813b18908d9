import type { Disposable, Files } from "@tabext/sdk";
import { deviceFileName, isSyncFile } from "./sync-folder.ts";

/** The pause between two looks doubles from the first to the last, and starts anew with a change. */
const PAUSE_MS = { first: 2000, longest: 60_000 };

/** Stands for the names, sizes and times of the others' files. It reads none of them. */
async function glanceAt(files: Files, folder: string, ownName: string): Promise<string> {
  const names = (await files.list(folder)).map(({ name }) => name);
  const others = names.filter((name) => name !== ownName && isSyncFile(name));
  const infos = await Promise.all(others.map((name) => files.stat(`${folder}/${name}`)));
  return JSON.stringify([others, infos]);
}

/** Reports the files of other devices as they arrive. A network or FUSE mount sends no events. */
export async function followFolder(
  files: Files,
  folder: string,
  device: string,
  onArrival: () => void,
): Promise<Disposable> {
  const ownName = deviceFileName(device);
  const glance = (): Promise<string> => glanceAt(files, folder, ownName).catch(() => "unreadable");
  const watcher = await files.watch(folder, (paths) => {
    if (!paths.every((path) => path.endsWith(ownName))) onArrival();
  });
  let seen = await glance();
  let isFollowing = true;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function lookIn(pause: number): void {
    timer = setTimeout(async () => {
      const earlier = seen;
      seen = await glance();
      if (!isFollowing) return;
      if (seen !== earlier) onArrival();
      lookIn(seen === earlier ? Math.min(pause * 2, PAUSE_MS.longest) : PAUSE_MS.first);
    }, pause);
  }

  lookIn(PAUSE_MS.first);
  return {
    dispose() {
      isFollowing = false;
      clearTimeout(timer);
      watcher.dispose();
    },
  };
}
