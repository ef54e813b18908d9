import type { JsonObject } from "@tabext/sdk";
import * as v from "valibot";
import {
  checkSnippetCount,
  describeFault,
  type Findings,
  nameOf,
  withoutSpaces,
} from "../findings.ts";
import { fileNameOf } from "../reading/file.ts";
import { macro, type Piece, translate, Untranslatable } from "../template/pieces.ts";

const List = v.nullish(v.array(v.unknown()), []);
const Text = v.nullish(v.string(), "");

const Config = v.looseObject({
  snippets: List,
  custom_providers: List,
  app_snippets: v.nullish(
    v.array(v.object({ bundle_id: Text, app_name: Text, snippets: List })),
    [],
  ),
});

const Snippet = v.object({
  key: v.string(),
  expand: v.nullish(v.string()),
  url: v.nullish(v.string()),
  label: Text,
  description: Text,
  abbreviation: Text,
});

const Provider = v.objectWithRest(
  { id: v.string(), command: v.string() },
  v.nullable(v.union([v.string(), v.number(), v.boolean()])),
);

const MACRO = /\{\{([^{}:]+)(?::([^{}]+))?\}\}/g;
const BUILT_IN = ["date", "time", "clipboard", "uuid", "cursor", "now", "paste", "shrug"];
const PREFERENCES = ["trigger", "settings", "providers", "include_paths"];

export function isTabType(file: object): boolean {
  return Object.entries(file).some(([key, value]) => key in Config.entries && Array.isArray(value));
}

/** TabType knows only the double spelling, and fewer macros: the rest is text there. */
function tabTypePieces(template: string, keys: ReadonlySet<string>): Piece[] {
  return translate(template, MACRO, ([, name = "", argument]) => {
    if (argument !== undefined)
      return name === "date" || name === "time" ? macro(name, argument) : undefined;
    if (BUILT_IN.includes(name)) return macro(name);
    return keys.has(name) ? macro("snippet", withoutSpaces(name)) : undefined;
  });
}

function readProviders(entries: readonly unknown[], findings: Findings): void {
  for (const [index, entry] of entries.entries()) {
    try {
      const written: JsonObject & { id: string; command: string } = v.parse(Provider, entry);
      // TabType runs only on a Mac.
      const definition = findings.platform === "windows" ? { ...written, shell: "sh" } : written;
      findings.providers.push({ id: definition.id, command: definition.command, definition });
    } catch (error) {
      findings.skip(nameOf(entry, ["id"], `Provider ${index + 1}`), describeFault(error));
    }
  }
}

export function readTabType(path: string, file: object, findings: Findings): void {
  const config = v.parse(Config, file);
  const lists = [
    config.snippets,
    config.custom_providers,
    ...config.app_snippets.map(({ snippets }) => snippets),
  ];
  checkSnippetCount(lists.reduce((count, list) => count + list.length, 0));
  const entries = [
    ...config.snippets.map((entry) => ({ entry, apps: undefined })),
    ...config.app_snippets.flatMap(({ bundle_id, app_name, snippets }) =>
      snippets.map((entry) => ({ entry, apps: [bundle_id, app_name].filter(Boolean) })),
    ),
  ];
  const keys = new Set(entries.map(({ entry }) => nameOf(entry, ["key"], "")));

  for (const [index, { entry, apps }] of entries.entries()) {
    findings.add(nameOf(entry, ["key"], `Snippet ${index + 1}`), "TabType", () => {
      const { expand, url, abbreviation, ...fields } = v.parse(Snippet, entry);
      const isUrl = typeof url === "string";
      if (isUrl === (typeof expand === "string")) {
        throw new Untranslatable("It needs exactly one of “expand” and “url”.");
      }
      const body = tabTypePieces(url ?? expand ?? "", keys);
      return { abbreviations: [abbreviation], body, isUrl, fields: { ...fields, apps } };
    });
  }
  readProviders(config.custom_providers, findings);
  for (const key of PREFERENCES.filter((each) => each in config)) {
    const reason = "An import leaves your preferences alone. It works as it is in config.json.";
    if (config[key] !== ";;") findings.skip(`${fileNameOf(path)}: ${key}`, reason);
  }
}
