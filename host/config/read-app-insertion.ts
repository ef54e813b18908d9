import type { ConfigPath, Json, JsonObject, Problem } from "@tabext/sdk";
import { isObject } from "./jsonc.ts";
import { checked } from "./rules.ts";
import { APP_INSERTION_RULE, INSERTION_RULES } from "./settings.ts";

/** Hears what is left out, by its path inside `app_insertion`. */
type Report = (severity: Problem["severity"], path: ConfigPath, message: string) => void;

const RULES = new Map(Object.entries(INSERTION_RULES));

async function readEntry(app: string, entry: Json, report: Report): Promise<Json | undefined> {
  if (!isObject(entry)) {
    const cause = `The entry for "${app}" must be ${APP_INSERTION_RULE.description}`;
    report("error", [app], `${cause}, so it is ignored.`);
    return undefined;
  }
  const values: Record<string, Json> = {};
  let isFaulty = false;
  for (const [written, value] of Object.entries(entry)) {
    const name = written.toLowerCase();
    const rule = RULES.get(name);
    if (rule === undefined) {
      const cause = `"${written}" is neither "insert" nor "key_delay"`;
      report("warning", [app, written], `${cause}, so it is ignored.`);
      continue;
    }
    if (value === undefined || value === null || value === "") continue;
    const meant = await checked(value, rule);
    if (meant === undefined) {
      const cause = `"${written}" must be ${rule.description}`;
      report("error", [app, written], `${cause}, so the entry for "${app}" is ignored.`);
      isFaulty = true;
    } else {
      values[name] = meant;
    }
  }
  return isFaulty ? undefined : values;
}

/** The good entries of `app_insertion`, with their values spelled as in a clean file. */
export async function readAppInsertion(written: JsonObject, report: Report): Promise<JsonObject> {
  const byLowerCase = new Map<string, [app: string, values: Json]>();
  for (const [app, entry] of Object.entries(written)) {
    if (entry === undefined || entry === null || entry === "") continue;
    const [namesake] = byLowerCase.get(app.toLowerCase()) ?? [];
    if (app.trim() === "") {
      report("error", [app], "An entry needs a window class or a bundle id, so it is ignored.");
    } else if (namesake !== undefined) {
      report("warning", [app], `"${app}" is the same app as "${namesake}", so it is ignored.`);
    } else {
      const values = await readEntry(app, entry, report);
      if (values !== undefined) byLowerCase.set(app.toLowerCase(), [app, values]);
    }
  }
  return Object.fromEntries(byLowerCase.values());
}
