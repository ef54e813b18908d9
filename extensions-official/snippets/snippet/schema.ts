const text = { type: "string" } as const;
const flag = { type: "boolean" } as const;
const texts = { type: "array", items: text } as const;

/** In the order in which they are written. */
export const FIELD_SCHEMAS = {
  key: text,
  label: text,
  description: text,
  abbreviation: text,
  expand: text,
  url: text,
  html: text,
  plain: flag,
  word_boundary: flag,
  follow_case: flag,
  regex: flag,
  icon: text,
  keywords: texts,
  apps: texts,
  insert: text,
  key_delay: { type: "number" },
  config_extras: texts,
} as const;

export const SNIPPET_SCHEMA = {
  type: "object",
  properties: FIELD_SCHEMAS,
  required: ["key"],
  oneOf: [{ required: ["expand"] }, { required: ["url"] }],
} as const;
