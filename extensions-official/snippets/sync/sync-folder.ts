import { type Files, messageOf, TabextError } from "@tabext/sdk";
import { readStateFile, type StateFile } from "./state-file.ts";

/** The copies that sync services make have more in their names, before or after the ending. */
const DEVICE_FILE = /^(?!\.)(?<device>[0-9a-f]*).*\.tabext-sync/;
/** What iCloud Drive shows in place of a file that it has not downloaded. */
const PLACEHOLDER = /^\.(?<name>.+\.tabext-sync)\.icloud$/;

export interface FolderContents {
  /** The path of every whole state in the folder, once each, by checksum. */
  states: Map<string, string>;
  /** The checksum of this device's file, if that is whole. */
  ownChecksum: string | undefined;
  /** Some device has written here, though its file may be partial, hidden or unreadable. */
  isInUse: boolean;
  /** How many devices have written here, this one included. */
  devices: number;
  warnings: string[];
}

export const deviceFileName = (device: string): string => `${device}.tabext-sync`;

/** A device's file, whole or not, a copy of one, or what stands in for one. */
export const isSyncFile = (name: string): boolean => name.includes(".tabext-sync");

const WARNINGS: Partial<Record<StateFile["status"], string>> = {
  incomplete: "is incomplete, and is merged once all of it has arrived.",
  newer: "was written by a newer Tabext. Update Tabext to merge it.",
};

/** One file that cannot be read never holds up the others. */
export async function readFolder(
  files: Files,
  folder: string,
  device: string,
): Promise<FolderContents> {
  const devices = new Set([device]);
  const states = new Map<string, string>();
  const warnings: string[] = [];
  let ownChecksum: string | undefined;

  const entries = (await files.stat(folder)) ? await files.list(folder) : [];
  for (const { name, type } of entries) {
    const awaited = PLACEHOLDER.exec(name)?.groups?.["name"];
    if (awaited !== undefined && awaited !== deviceFileName(device)) {
      // Reading it makes the host ask iCloud for it.
      await files.readBytes(`${folder}/${awaited}`).catch(() => undefined);
      warnings.push(`${awaited} is only in the cloud, and is merged once it is downloaded.`);
    }
    const author = DEVICE_FILE.exec(name)?.groups?.["device"];
    if (author === undefined || type === "folder") continue;
    if (author.length === device.length) devices.add(author);
    const file = await readStateFile(files, `${folder}/${name}`).catch((error) => {
      warnings.push(`${name} cannot be read: ${messageOf(error)}`);
    });
    if (!file) continue;

    const isOwn = name === deviceFileName(device);
    if (file.status === "whole") {
      states.set(file.checksum, `${folder}/${name}`);
      if (isOwn) ownChecksum = file.checksum;
    } else if (isOwn && file.status === "newer") {
      throw new TabextError("unavailable", `${folder}/${name} ${WARNINGS.newer}`);
    } else if (!isOwn && WARNINGS[file.status]) {
      warnings.push(`${name} ${WARNINGS[file.status]}`);
    }
  }
  const isInUse = entries.some(({ name }) => isSyncFile(name));
  return { states, ownChecksum, isInUse, devices: devices.size, warnings };
}
