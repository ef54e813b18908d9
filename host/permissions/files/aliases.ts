import { stat } from "node:fs/promises";
import { family } from "../../os/current-family.ts";
import { ancestorsOf } from "./paths.ts";

/** A path and the folders above it, folded, by what identifies each on its disk. */
async function identitiesOf(path: string): Promise<[identity: string, path: string][]> {
  const found = [...ancestorsOf(path), path].map(async (each): Promise<[string, string][]> => {
    const facts = await stat(each, { bigint: true }).catch(() => undefined);
    return facts?.ino ? [[`${facts.dev} ${facts.ino}`, family.paths.fold(each)]] : [];
  });
  return (await Promise.all(found)).flat();
}

/**
 * Whether a network path leads back to one of these places, or to a folder above one, as
 * `//localhost/C$` does. A computer has endless names, and none of them counts as a link.
 */
export async function isAliasOf(path: string, places: readonly string[]): Promise<boolean> {
  if (family.paths.shareOf(path) === undefined) return false;
  const known = new Map((await Promise.all(places.map(identitiesOf))).flat());
  const passed = await identitiesOf(path);
  return passed.some(([identity, name]) => (known.get(identity) ?? name) !== name);
}
