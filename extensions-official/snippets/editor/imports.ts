import type { Commands, Json } from "@tabext/sdk";
import { isList, isObject } from "../storage/json.ts";

const IMPORTER = "org.tabext.import";

export type Found = { name: string; path: string };
export type Remark = { name: string; reason: string };
export type Imported = { imported: number; skipped: Remark[]; warnings: Remark[] };

function objectsIn(list: Json | undefined): Record<string, Json | undefined>[] {
  return isList(list) ? list.filter(isObject) : [];
}

function remarksIn(list: Json | undefined): Remark[] {
  return objectsIn(list).map(({ name, reason }) => ({
    name: String(name),
    reason: String(reason),
  }));
}

/** Other expanders' snippets on this machine. None while the importer is disabled. */
export async function findImports(commands: Commands): Promise<Found[]> {
  const found = await commands.call(IMPORTER, "find").catch(() => undefined);
  return objectsIn(found).map(({ name, path }) => ({ name: String(name), path: String(path) }));
}

/** With no paths, the importer asks for one. Gives `null` when the user cancels. */
export async function runImport(commands: Commands, paths?: string[]): Promise<Imported | null> {
  const outcome = await commands.call(IMPORTER, "import", paths && { paths });
  if (!isObject(outcome)) return null;
  const { imported, skipped, warnings } = outcome;
  return { imported: Number(imported), skipped: remarksIn(skipped), warnings: remarksIn(warnings) };
}
