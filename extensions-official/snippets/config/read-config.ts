import type {
  ConfigLayer,
  ConfigPath,
  ConfigProblem,
  ConfigSection,
  Json,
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

async function readLayer(
  layer: ConfigLayer,
  key: SnippetsKey,
  value?: Json,
): Promise<ConfigReading> {
  const reading: ConfigReading = { snippets: [], problems: [] };

  function report(severity: ConfigProblem["severity"], path: ConfigPath, message: string): void {
    reading.problems.push({ layer, path, severity, message });
  }

  function entriesOf(path: ConfigPath, list?: Json): readonly Json[] {
    if (isList(list)) return list;
    if (isSet(list)) report("error", path, `"${path.at(-1)}" must be a list, in square brackets.`);
    return [];
  }

  async function readList(listPath: ConfigPath, list?: Json, apps?: string[]): Promise<void> {
    const keys = new Set<string>();
    for (const [index, entry] of entriesOf(listPath, list).entries()) {
      const path = [...listPath, index];
      const snippet = readSnippet(entry);
      if (!snippet || !isObject(entry)) {
        const { field, message } = await faultOf(entry);
        report("error", field === undefined ? path : [...path, field], message);
        continue;
      }
      reading.snippets.push({ layer, path, snippet, written: Object.keys(entry), apps });
      for (const { name, expected } of ignoredFields(entry)) {
        const message = `"${name}" of the snippet "${snippet.key}" must be ${expected}, so it is ignored.`;
        report("warning", [...path, name], message);
      }
      if (keys.has(snippet.key)) {
        report("warning", path, `An earlier snippet has the key "${snippet.key}" too.`);
      }
      keys.add(snippet.key);
    }
  }

  async function readGroups(): Promise<void> {
    for (const [index, group] of entriesOf([key], value).entries()) {
      const apps = appNames(group);
      if (isObject(group) && apps.length > 0) {
        await readList([key, index, "snippets"], group["snippets"], apps);
      } else {
        report("error", [key, index], 'An app needs a "bundle_id" or an "app_name".');
      }
    }
  }

  await (key === "snippets" ? readList([key], value) : readGroups());
  return reading;
}

/** Reads one key of both files. A bad entry becomes a problem, and the rest are kept. */
export async function readConfig(key: SnippetsKey, section: ConfigSection): Promise<ConfigReading> {
  const user = await readLayer("user", key, section.user);
  const project = await readLayer("project", key, section.project);
  return {
    snippets: user.snippets.concat(project.snippets),
    problems: user.problems.concat(project.problems),
  };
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
