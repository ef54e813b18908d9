import type { Problem } from "@tabext/sdk";
import * as yaml from "js-yaml";
import * as v from "valibot";
import { describeRepeatedYamlKey } from "../../../../sdk/shared/syntax-faults.ts";
import { BadFile } from "../../reading/file.ts";

declare module "js-yaml" {
  export const types: { merge: yaml.Type };
}

/** Every scalar stays the text that was written, so `replace: 1.10` and `trigger: no` survive. */
const SCHEMA = yaml.FAILSAFE_SCHEMA.extend({ implicit: [yaml.types.merge] });

export const Text = v.nullish(v.string());
export const Flag = v.pipe(
  Text,
  v.transform((text) => (text ? /^(?:true|yes|on)$/i.test(text) : undefined)),
);
export const Fields = v.nullish(v.record(v.string(), v.unknown()), {});
const List = v.nullish(v.array(v.unknown()), []);

/** A list, or a `{…}` set as some packages write it, or one word. */
const Words = v.nullish(
  v.union([
    v.array(v.string()),
    v.pipe(
      v.string(),
      v.transform((word) => [word]),
    ),
    v.pipe(v.record(v.string(), v.null()), v.transform(Object.keys)),
  ]),
);

export const Variable = v.object({
  name: v.string(),
  type: v.string(),
  params: Fields,
  inject_vars: v.optional(Flag),
});
export type Variable = v.InferOutput<typeof Variable>;

export const Match = v.object({
  trigger: Words,
  triggers: Words,
  regex: Text,
  replace: Text,
  markdown: Text,
  html: Text,
  form: Text,
  form_fields: Fields,
  image_path: Text,
  word: v.optional(Flag),
  left_word: v.optional(Flag),
  right_word: v.optional(Flag),
  propagate_case: v.optional(Flag),
  uppercase_style: Text,
  force_mode: Text,
  force_clipboard: v.optional(Flag),
  label: Text,
  search_terms: Words,
  vars: v.nullish(v.array(Variable), []),
});
export type Match = v.InferOutput<typeof Match>;

const Content = v.object({
  matches: List,
  global_vars: List,
  imports: v.nullish(v.array(v.string()), []),
});

export interface MatchFile extends v.InferOutput<typeof Content> {
  path: string;
  repeats: Problem[];
}

/** The first key that stands twice is added to `repeats`. From then on, the later value counts. */
function loadYaml(text: string, repeats: Problem[]): unknown {
  try {
    return yaml.load(text, { schema: SCHEMA, json: repeats.length > 0 });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    if (error.reason === "duplicated mapping key") {
      repeats.push(describeRepeatedYamlKey(text, error.mark.line + 1, error.mark.column + 1));
      return loadYaml(text, repeats);
    }
    const line: number | undefined = error.mark?.line;
    throw new BadFile(
      `It is not valid YAML: ${error.reason}.`,
      line === undefined ? line : line + 1,
    );
  }
}

export function parseMatchFile(path: string, text: string): MatchFile {
  const repeats: Problem[] = [];
  // A file of comments alone is valid.
  const document = loadYaml(text, repeats) ?? { matches: [] };
  const hasKey = (key: string): boolean => typeof document === "object" && key in document;
  if (!Object.keys(Content.entries).some(hasKey)) {
    throw new BadFile("It has no “matches”, so it is no espanso match file.");
  }
  return { path, repeats, ...v.parse(Content, document) };
}
