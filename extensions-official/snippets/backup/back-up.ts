import { codeOf, type CommandResult, type Tabext } from "@tabext/sdk";
import { addressOf, toRecords } from "../config/config-records.ts";
import type { Context } from "../context.ts";
import { isLive } from "../library/library.ts";
import { fileTimestamp } from "../storage/json.ts";
import { counted } from "../wording.ts";
import { type Backup, checkReplaceable, formatBackup } from "./backup-file.ts";
import { type ConfigSnapshot, snapshotConfig } from "./config-snapshot.ts";

export const DEFAULT_FOLDER = "$DATA/backups";

const NAME = /^tabext-backup-(.{10}T\d\d)-(\d\d)-(\d\d)-(\d{3})Z(?:-([a-z-]+))?\.json$/;

export type Occasion = "automatic" | "before-restore";

export type ListedBackup = { path: string; created: string; occasion: string | undefined };

export async function backupFolder({ tabext, preferences }: Context): Promise<string> {
  return tabext.files.resolve((await preferences.read()).backup_folder ?? DEFAULT_FOLDER);
}

/** The timestamped backups in a folder, newest first. */
export async function listBackups({ files }: Tabext, folder: string): Promise<ListedBackup[]> {
  const entries = (await files.stat(folder)) ? await files.list(folder) : [];
  const backups = entries.flatMap(({ name }) => {
    const [, hour, minute, second, millisecond, occasion] = NAME.exec(name) ?? [];
    const created = `${hour}:${minute}:${second}.${millisecond}Z`;
    return hour === undefined ? [] : [{ path: `${folder}/${name}`, created, occasion }];
  });
  return backups.sort((left, right) => Date.parse(right.created) - Date.parse(left.created));
}

async function configUnlessBroken({ config }: Tabext): Promise<ConfigSnapshot | undefined> {
  try {
    return await snapshotConfig(config);
  } catch (error) {
    if (codeOf(error) === "invalid") return undefined;
    throw error;
  }
}

export async function currentBackup({ tabext, library }: Context): Promise<Backup> {
  return { library: await library.read(), config: await configUnlessBroken(tabext) };
}

/** Gives the new file's path. */
export async function writeTimestamped(
  { files }: Tabext,
  folder: string,
  backup: Backup,
  occasion?: Occasion,
): Promise<string> {
  const now = new Date();
  const path = `${folder}/tabext-backup-${fileTimestamp(now)}${occasion ? `-${occasion}` : ""}.json`;
  await files.write(path, await formatBackup(backup, now));
  return files.resolve(path);
}

export function countSnippets({ library, config }: Backup): number {
  const ids = config ? [...toRecords(config.values).keys()] : [];
  const inConfig = ids.filter((id) => addressOf(id)[0] === "snippet");
  return library.snippets.filter(isLive).length + inConfig.length;
}

/** Writes to a file, into a folder, or with no path into the backup folder. */
export async function backUp(context: Context, target: string | undefined): Promise<CommandResult> {
  const { tabext } = context;
  const backup = await currentBackup(context);
  let path: string;
  if (target === undefined || (await tabext.files.stat(target))?.type === "folder") {
    path = await writeTimestamped(tabext, target ?? (await backupFolder(context)), backup);
  } else {
    path = target;
    await checkReplaceable(tabext.files, path);
    await tabext.files.write(path, await formatBackup(backup, new Date()));
  }

  const snippets = countSnippets(backup);
  const saved = `Backed up ${counted(snippets, "snippet")} to ${path}`;
  const value = { path, snippets };
  if (backup.config) return { message: saved, value };
  return { message: `${saved}, but without config.json, which has an error.`, value, failed: true };
}
