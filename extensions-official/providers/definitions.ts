import type { ConfigLayer, ConfigProblem, ConfigSection, Json } from "@tabext/sdk";
import * as v from "valibot";
import { SHELLS } from "../../sdk/shared/shells.ts";

const MAX_PROVIDERS = 100;

const text = (name: string): v.GenericSchema<string> =>
  v.pipe(v.string(`“${name}” must be text.`), v.regex(/\S/, `“${name}” is empty.`));

const amount = (name: string, unit: string): v.GenericSchema<number> => {
  const message = `“${name}” must be a number of ${unit}, 0 or more.`;
  return v.pipe(v.number(message), v.minValue(0, message));
};

const word = (name: string): v.GenericSchema<string> =>
  v.pipe(text(name), v.regex(/^@?[^\s@/]+$/, `“${name}” must be one word, with no “/”.`));

const Entry = v.object(
  {
    id: word("id"),
    label: v.nullish(text("label")),
    command: text("command"),
    shell: v.nullish(v.picklist(SHELLS, `“shell” is one of ${SHELLS.join(", ")}.`)),
    mode: v.nullish(
      v.pipe(
        text("mode"),
        v.toLowerCase(),
        v.picklist(["scan", "live"], "“mode” is scan or live."),
      ),
      "scan",
    ),
    ttl: v.nullish(amount("ttl", "seconds"), 30),
    debounce: v.nullish(amount("debounce", "milliseconds"), 150),
    scope: v.nullish(word("scope")),
  },
  ({ path }) => (path ? `“${String(path[0].key)}” is missing.` : "A provider must be an object."),
);

/** An entry of `custom_providers`, with its defaults. */
export interface Definition extends v.InferOutput<typeof Entry> {
  label: string;
  /** Without the `@`. */
  scope: string;
  /** Its command waits for the user to trust the folder. */
  fromProject: boolean;
}

/** What the user trusts. Another shell would read the same command in another way. */
export function claimOf({ command, shell }: Definition): string {
  return shell ? `${command}|shell=${shell}` : command;
}

export interface Definitions {
  definitions: Definition[];
  problems: ConfigProblem[];
}

function readLayer(layer: ConfigLayer, entries: Json | undefined): Definitions {
  const result: Definitions = { definitions: [], problems: [] };
  const complain = (message: string, ...path: (string | number)[]): void => {
    result.problems.push({
      layer,
      path: ["custom_providers", ...path],
      severity: "error",
      message,
    });
  };
  if (entries === undefined || entries === null) return result;
  if (!Array.isArray(entries)) {
    complain("“custom_providers” must be a list.");
    return result;
  }
  if (entries.length > MAX_PROVIDERS) {
    complain(`A file can have at most ${MAX_PROVIDERS} providers.`, MAX_PROVIDERS);
  }
  for (const [index, entry] of entries.slice(0, MAX_PROVIDERS).entries()) {
    const parsed = v.safeParse(Entry, entry);
    if (!parsed.success) {
      complain(parsed.issues[0].message, index);
    } else if (result.definitions.some(({ id }) => id === parsed.output.id)) {
      complain(`An earlier provider has the id “${parsed.output.id}” too.`, index, "id");
    } else {
      const { id, label, scope } = parsed.output;
      result.definitions.push({
        ...parsed.output,
        label: label ?? id,
        scope: (scope ?? id).replace(/^@/, ""),
        fromProject: layer === "project",
      });
    }
  }
  return result;
}

/** The providers of both files. The project's wins over the user's of the same id. */
export function readDefinitions(section: ConfigSection): Definitions {
  const layers = [readLayer("user", section.user), readLayer("project", section.project)];
  const all = layers.flatMap((layer) => layer.definitions);
  const byId = new Map(all.map((definition) => [definition.id, definition]));
  return { definitions: [...byId.values()], problems: layers.flatMap((layer) => layer.problems) };
}
