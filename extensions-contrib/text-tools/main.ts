import { defineExtension } from "@tabext/sdk";

const TRACKING_PARAMETER = /^(utm_\w+|fbclid|gclid|msclkid|mc_eid)=/;
const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;

function titleCase(text: string): string {
  return text
    .toLowerCase()
    .replace(/(?<![\p{L}\p{N}\p{M}'’])\p{L}/gu, (first) => first.toUpperCase());
}

/** A blank line, or a line that starts an item of a list, stays a line break. */
function unwrap(text: string): string {
  return text.replace(/(?<=\S)[ \t]*\r?\n[ \t]*(?!([-*•]|\d+[.)])\s)(?=\S)/g, " ");
}

/** Indents the text as written, since parsing and printing would round long numbers. */
function formatJson(text: string): string {
  JSON.parse(text);
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(depth)}`;
  const tokens = (text.match(JSON_TOKEN) ?? []).map((token) => {
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    if (/^[{[,]$/.test(token)) return token + newLine();
    if (/^[}\]]$/.test(token)) return newLine() + token;
    return token === ":" ? ": " : token;
  });
  return tokens.join("");
}

function cleanLink(link: string): string {
  return link.replace(/\?([^#\s]*)/, (_all, query: string) => {
    const kept = query.split("&").filter((pair) => !TRACKING_PARAMETER.test(pair));
    return kept.length > 0 ? `?${kept.join("&")}` : "";
  });
}

const TRANSFORMS: Record<string, (text: string) => string> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  title: titleCase,
  unwrap,
  json: formatJson,
  "clean-link": cleanLink,
};

export default defineExtension(({ actions }) => {
  for (const [identifier, transform] of Object.entries(TRANSFORMS)) {
    actions.register(identifier, ({ selection }) => transform(selection.text));
  }
  actions.register("markdown", ({ captured }) => captured?.markdown);
});
