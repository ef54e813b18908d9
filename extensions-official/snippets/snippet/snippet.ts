import type { Item } from "@tabext/sdk";

/** A snippet as files spell it. It has exactly one of `expand` and `url`. */
export type Snippet = {
  key: string;
  expand?: string | undefined;
  url?: string | undefined;
  html?: string | undefined;
  plain?: boolean | undefined;
  label?: string | undefined;
  description?: string | undefined;
  abbreviation?: string | undefined;
  word_boundary?: boolean | undefined;
  follow_case?: boolean | undefined;
  regex?: boolean | undefined;
  icon?: string | undefined;
  keywords?: readonly string[] | undefined;
  apps?: readonly string[] | undefined;
  insert?: Item["insert"];
  key_delay?: number | undefined;
  /** For one that has left `config.json`: the comments and unknown fields that it had there. */
  config_extras?: readonly string[] | undefined;
};

/** The fields that make up what a snippet inserts. They change together. */
export const CONTENT_FIELDS: readonly string[] = ["expand", "url", "html", "plain"];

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

export function toItem(snippet: Snippet): Item {
  const { key, label, description, expand, url, html, abbreviation, regex } = snippet;
  return withoutUnset({
    key,
    label,
    description,
    text: snippet.plain ? expand : undefined,
    template: snippet.plain ? undefined : expand,
    url,
    urlIsTemplate: url === undefined ? undefined : !snippet.plain,
    html: url === undefined ? html : undefined,
    abbreviation,
    wordBoundary: snippet.word_boundary,
    followCase: snippet.follow_case,
    regex,
    icon: snippet.icon,
    keywords: snippet.keywords,
    apps: snippet.apps,
    insert: snippet.insert,
    keyDelay: snippet.key_delay,
  });
}

/** An `undefined` crosses to the host like any value, and most of an item's fields are that. */
function withoutUnset(item: Item): Item {
  const set: Item = { key: item.key };
  for (const name in item) {
    const value: unknown = Reflect.get(item, name);
    if (value !== undefined) Reflect.set(set, name, value);
  }
  return set;
}

export function fromItem(item: Item): Snippet {
  const { key, label, description, url, html, abbreviation, regex, icon, keywords, apps } = item;
  return {
    key,
    label,
    description,
    expand: item.template ?? item.text,
    plain: item.template === undefined && !item.urlIsTemplate ? true : undefined,
    url,
    html,
    abbreviation,
    word_boundary: item.wordBoundary,
    follow_case: item.followCase,
    regex,
    icon,
    keywords,
    apps,
    insert: item.insert,
    key_delay: item.keyDelay,
  };
}
