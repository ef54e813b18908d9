import type {
  ConfigLayer,
  ConfigPath,
  ConfigProblem,
  ConfigSection,
  Json,
  JsonObject,
  PopupPlacement,
} from "@tabext/sdk";
import { faultOf, ignoredFields, readSnippet } from "../snippet/read-snippet.ts";
import type { Snippet } from "../snippet/snippet.ts";
import { isList, isObject } from "../storage/json.ts";

export type SnippetsKey = "snippets" | "app_snippets";

/** A good snippet of a config file, and where it stands. */
export interface ConfigSnippet {
  layer: ConfigLayer;
  path: ConfigPath;
  snippet: Snippet;
  /** The names of its fields, as the file spells them. */
  written: readonly string[];
  /** The names of its `app_snippets` group. */
  apps: readonly string[] | undefined;
}

export interface ConfigReading {
  snippets: ConfigSnippet[];
  problems: ConfigProblem[];
}

/** TabType writes `null` or `""` for what is not set. */
export function isSet(value: Json | undefined): boolean {
  return value !== undefined && value !== null && value !== "";
}

/** The names under which an `app_snippets` group matches an app. */
export function appNames(group: Json | undefined): string[] {
  const names = isObject(group) ? [group["bundle_id"], group["app_name"]] : [];
  return names.filter((name): name is string => typeof name === "string" && name !== "");
}

/** Reads one key of both files. A bad entry becomes a problem, and the rest are kept. */
export async function readConfig(key: SnippetsKey, section: ConfigSection): Promise<ConfigReading> {
  const reading: ConfigReading = { snippets: [], problems: [] };

  function complain(layer: ConfigLayer, path: ConfigPath, message: string): void {
    reading.problems.push({ layer, path, severity: "error", message });
  }

  function warnOfIgnored({ layer, path, snippet }: ConfigSnippet, entry: JsonObject): void {
    for (const { name, expected } of ignoredFields(entry)) {
      const message = `"${name}" of the snippet "${snippet.key}" must be ${expected}, so it is ignored.`;
      reading.problems.push({ layer, path: [...path, name], severity: "warning", message });
    }
  }

  function entriesOf(layer: ConfigLayer, path: ConfigPath, list?: Json): readonly Json[] {
    if (isList(list)) return list;
    if (isSet(list)) {
      complain(layer, path, `"${path.at(-1)}" must be a list, in square brackets.`);
    }
    return [];
  }

  async function readList(
    layer: ConfigLayer,
    listPath: ConfigPath,
    list?: Json,
    apps?: readonly string[],
  ): Promise<void> {
    const keys = new Set<string>();
    for (const [index, entry] of entriesOf(layer, listPath, list).entries()) {
      const path = [...listPath, index];
      const snippet = readSnippet(entry);
      if (snippet && isObject(entry)) {
        const placed = { layer, path, snippet, written: Object.keys(entry), apps };
        reading.snippets.push(placed);
        warnOfIgnored(placed, entry);
        if (keys.has(snippet.key)) {
          const message = `An earlier snippet has the key "${snippet.key}" too.`;
          reading.problems.push({ layer, path, severity: "warning", message });
        }
        keys.add(snippet.key);
      } else {
        const { field, message } = await faultOf(entry);
        complain(layer, field === undefined ? path : [...path, field], message);
      }
    }
  }

  async function readGroups(layer: ConfigLayer): Promise<void> {
    for (const [index, group] of entriesOf(layer, [key], section[layer]).entries()) {
      const apps = appNames(group);
      if (isObject(group) && apps.length > 0) {
        await readList(layer, [key, index, "snippets"], group["snippets"], apps);
      } else {
        complain(layer, [key, index], 'An app needs a "bundle_id" or an "app_name".');
      }
    }
  }

  for (const layer of ["user", "project"] as const) {
    await (key === "snippets" ? readList(layer, [key], section[layer]) : readGroups(layer));
  }
  return reading;
}

/** The entries of `app_snippets` that give the popup a place. The project's come first, and win. */
export function popupPlacements({ project, user }: ConfigSection): PopupPlacement[] {
  const groups = [project, user].flatMap((list) => (isList(list) ? list : []));
  return groups.filter(isObject).flatMap((group) => {
    const key = Object.keys(group).find((each) => each.toLowerCase() === "popup_position");
    const position = key && group[key];
    return position && typeof position === "string" ? [{ apps: appNames(group), position }] : [];
  });
}
