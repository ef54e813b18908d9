import { messageOf } from "@tabext/sdk";
import { decodeHTML } from "entities";
import { marked } from "marked";
import { RE2JS } from "re2js";
import * as v from "valibot";
import { type Draft, type Findings, nameOf } from "../../findings.ts";
import { fileNameOf, stemOf } from "../../reading/file.ts";
import { isText, type Piece, translate, Untranslatable, warning } from "../../template/pieces.ts";
import type { Origin } from "./commands.ts";
import { FORM_FIELD } from "./forms.ts";
import { Match, type MatchFile, Variable } from "./match-file.ts";
import { Variables } from "./variables.ts";

/** A package's name, from its place in espanso's folder or in the hub. */
const PACKAGE_NAME = /\/packages\/([^/]+)\/|\/([^/]+)\/(?:\d+\.\d+\.\d+\/[^/]+|package\.ya?ml)$/;

const INSERT_BY_FORCE_MODE = new Map([
  ["clipboard", "paste"],
  ["keys", "type"],
]);

const WORD_CHARACTERS = "\\pL\\pN_";

/** Stands for a macro while a converter works on the text around it. */
const STAND_IN = /tabextmacro(\d+)x/g;

function packageOf(path: string): string | undefined {
  const [, installed, loose] = PACKAGE_NAME.exec(path) ?? [];
  return installed ?? loose;
}

/** In Rust `\w` takes letters of any script, and in RE2 only ASCII. */
function widenWordClass(pattern: string): string {
  const widenInside = (set: string): string =>
    set.replace(/\\./gs, (escape) => (escape === "\\w" ? WORD_CHARACTERS : escape));
  return pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, (token) =>
    token === "\\w" ? `[${WORD_CHARACTERS}]` : widenInside(token),
  );
}

interface TranslatedRegex {
  source: string;
  /** The names of its groups. */
  groups: string[];
  /** Its first word, to know it by in the popup. */
  key: string;
}

/** A Rust expression as an RE2 one. */
function translateRegex(pattern: string): TranslatedRegex {
  const source = widenWordClass(pattern);
  const key = /\p{L}{2,}/u.exec(pattern.replace(/\\./gs, " "))?.[0] ?? "pattern";
  try {
    return { source, key, groups: Object.keys(RE2JS.compile(source).namedGroups()) };
  } catch (error) {
    throw new Untranslatable(`Its regular expression does not work here: ${messageOf(error)}.`);
  }
}

function convert(pieces: readonly Piece[], converter: (text: string) => string): Piece[] {
  const texts = pieces.map((piece, index) => (isText(piece) ? piece : `tabextmacro${index}x`));
  return translate(converter(texts.join("")), STAND_IN, ([, index]) => pieces[Number(index)]);
}

/** As in espanso, a single paragraph goes without its tags. */
function markdownToHtml(pieces: readonly Piece[]): Piece[] {
  return convert(pieces, (markdown) => {
    const html = marked(markdown, { async: false }).trim();
    return html.lastIndexOf("<p>") === 0 && html.endsWith("</p>") ? html.slice(3, -4) : html;
  });
}

/** What an app that takes no formatting gets. */
function htmlToText(pieces: readonly Piece[]): Piece[] {
  return convert(pieces, (html) => {
    const lines = html
      .replace(/\s+/g, " ")
      .replace(/ ?<(?:br ?\/?|\/(?:p|div|li|tr|h\d))> ?/gi, "\n");
    return decodeHTML(lines.replace(/<[^<>]*>/g, "")).trim();
  });
}

function contentOf(match: Match, variables: Variables): Pick<Draft, "body" | "html"> {
  if (typeof match.replace === "string") return { body: variables.body(match.replace) };
  if (match.markdown) {
    const body = variables.body(match.markdown);
    return { body, html: markdownToHtml(body) };
  }
  if (match.html) {
    const html = variables.body(match.html);
    return { body: htmlToText(html), html };
  }
  if (match.form) return { body: variables.body(match.form.replace(FORM_FIELD, "{{form1.$1}}")) };
  if (match.image_path) throw new Untranslatable("It inserts an image file, not text.");
  throw new Untranslatable("It has no “replace”, “form”, “markdown” or “html”.");
}

function insertOf({ force_clipboard, force_mode }: Match): string | undefined {
  return force_clipboard ? "paste" : INSERT_BY_FORCE_MODE.get(force_mode?.toLowerCase() ?? "");
}

function differences(match: Match): Piece[] {
  const isOneSided =
    (match.left_word ?? match.word ?? false) !== (match.right_word ?? match.word ?? false);
  const messages = [
    isOneSided && "It now needs a word boundary on both sides.",
    match.uppercase_style === "capitalize_words" &&
      "A capital now capitalises only the first word.",
    match.force_mode &&
      !insertOf(match) &&
      "Its “force_mode” is neither “clipboard” nor “keys”, and is left out.",
  ];
  return messages.flatMap((message) => (message ? warning(message) : []));
}

/** Before espanso 2.1, a form's fields were written `{{city}}`. */
function withNewFields(match: Match, globals: ReadonlyMap<string, Variable>): Match {
  if (!match.form || match.regex || match.form.search(FORM_FIELD) >= 0) return match;
  const isVariable = (name: string): boolean =>
    globals.has(name) || match.vars.some((variable) => variable.name === name);
  const form = match.form.replace(/\{\{\s*([\p{L}\p{N}_]+)\s*\}\}/gu, (written, name: string) =>
    isVariable(name) ? written : `[[${name}]]`,
  );
  return { ...match, form };
}

function matchDraft(origin: Origin, match: Match, globals: ReadonlyMap<string, Variable>): Draft {
  const triggers = match.trigger ?? match.triggers;
  const regex = !triggers && match.regex ? translateRegex(match.regex) : undefined;
  const locals = match.vars.filter(({ type }) => type !== "global");
  if (match.form) {
    locals.push({
      name: "form1",
      type: "form",
      params: { layout: match.form, fields: match.form_fields },
    });
  }
  const named = locals.map((variable) => [variable.name, variable] as const);
  const declared = named.length > 0 ? new Map([...globals, ...named]) : globals;
  const variables = new Variables(origin, declared, regex?.groups ?? []);
  const { body, html } = contentOf(match, variables);
  // espanso runs every variable, and some are there only for their effect.
  const dropped = locals
    .filter(({ name, type }) => ["shell", "script"].includes(type) && !variables.isUsed(name))
    .map(({ name }) => warning(`Its command “${name}” no longer runs, since no text uses it.`));
  return {
    abbreviations: regex ? [regex.source] : (triggers ?? []),
    body: [...body, ...differences(match), ...dropped],
    html,
    fields: {
      key: regex?.key,
      label: match.label ?? undefined,
      keywords: match.search_terms,
      regex: regex !== undefined,
      word_boundary: (match.left_word ?? match.word) || (match.right_word ?? match.word),
      follow_case: match.propagate_case && !regex,
      insert: insertOf(match),
    },
  };
}

/** A file sees every file's global variables, its own first, but not those of another package. */
function globalsFor(file: MatchFile, files: readonly MatchFile[]): Map<string, Variable> {
  const visible = files.filter(
    ({ path, global_vars }) =>
      global_vars.length > 0 && [undefined, packageOf(file.path)].includes(packageOf(path)),
  );
  const results = [...visible, file].flatMap(({ global_vars }) =>
    global_vars.map((each) => v.safeParse(Variable, each)),
  );
  return new Map(
    results.flatMap((result) => (result.success ? [[result.output.name, result.output]] : [])),
  );
}

/** Reads the matches of one file. `files` are all those of the import. */
export function readMatches(
  file: MatchFile,
  files: readonly MatchFile[],
  findings: Findings,
): void {
  const { path, matches } = file;
  const globals = globalsFor(file, files);
  const category = packageOf(path) ?? (stemOf(path) === "base" ? "espanso" : stemOf(path));
  for (const [index, entry] of matches.entries()) {
    const place = `${fileNameOf(path)}, match ${index + 1}`;
    const name = nameOf(entry, ["trigger", "triggers", "regex", "label"], place);
    findings.add(name, category, () =>
      matchDraft(
        { path, platform: findings.platform },
        withNewFields(v.parse(Match, entry), globals),
        globals,
      ),
    );
  }
}
