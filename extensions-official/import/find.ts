import type { Files, Tabext } from "@tabext/sdk";
import { Reader } from "./reader.ts";

const MAC_SUPPORT = "~/Library/Application Support";

/** Where each tool keeps what it has. psh's file needs no import: directives read it in place. */
const PLACES: Record<string, readonly string[]> = {
  espanso: [
    "$XDG_CONFIG_HOME/espanso/match",
    `${MAC_SUPPORT}/espanso/match`,
    "~/Library/Preferences/espanso/match",
  ],
  AutoKey: ["$XDG_CONFIG_HOME/autokey/data"],
  "VS Code": ["$XDG_CONFIG_HOME/Code/User/snippets", `${MAC_SUPPORT}/Code/User/snippets`],
  VSCodium: ["$XDG_CONFIG_HOME/VSCodium/User/snippets", `${MAC_SUPPORT}/VSCodium/User/snippets`],
  Alfred: [`${MAC_SUPPORT}/Alfred/Alfred.alfredpreferences/snippets`],
  TabType: ["~/.config/tabtype/config.json", `${MAC_SUPPORT}/TabType/config.json`],
  "macOS Text Replacements": ["~/Library/Preferences/.GlobalPreferences.plist"],
};

export type Found = { name: string; path: string };

export async function knownPlaces(files: Files): Promise<Found[]> {
  const places = Object.entries(PLACES).flatMap(([name, paths]) =>
    paths.map(async (path) => ({ name, path: await files.resolve(path) })),
  );
  return Promise.all(places);
}

/** The other tools on this computer that have something to import. */
export async function findOtherTools({
  files,
  extension,
}: Tabext): Promise<(Found & { count: number })[]> {
  const found = [];
  for (const place of await knownPlaces(files)) {
    const reader = new Reader(files, extension.platform);
    // A place that is past a limit is not offered.
    await reader.read([place.path]).catch(() => undefined);
    const count = reader.findings.entries.length + reader.findings.providers.length;
    if (count > 0) found.push({ ...place, count });
  }
  return found;
}
