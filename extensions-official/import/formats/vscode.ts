import * as v from "valibot";
import type { Findings } from "../findings.ts";
import { stemOf } from "../reading/file.ts";
import { date } from "../template/dates.ts";
import { CLIPBOARD, CURSOR, fill, UUID } from "../template/macros.ts";
import { macro, type Piece, warning } from "../template/pieces.ts";
import { type Marker, markersIn, type Node, parseBody } from "./vscode-syntax.ts";

const Lines = v.pipe(
  v.union([v.string(), v.array(v.string())]),
  v.transform((lines) => [lines].flat()),
);
const Snippet = v.object({
  body: Lines,
  prefix: v.nullish(Lines, []),
  description: v.nullish(Lines, []),
});
const HasBody = v.object({ body: v.unknown() });
const Group = v.record(v.string(), v.looseObject({}));

const randomDigits = (digits: string): Piece[] =>
  Array.from({ length: 6 }, () => macro("random", [...digits].join("|")));

const VARIABLES = new Map<string, Piece | Piece[]>([
  ["CLIPBOARD", CLIPBOARD],
  ["UUID", UUID],
  ["RANDOM", macro("random", "100000..999999")],
  ["RANDOM_HEX", randomDigits("0123456789abcdef")],
  ["CURRENT_YEAR", date("yyyy")],
  ["CURRENT_YEAR_SHORT", date("yy")],
  ["CURRENT_MONTH", date("MM")],
  ["CURRENT_MONTH_NAME", date("MMMM")],
  ["CURRENT_MONTH_NAME_SHORT", date("MMM")],
  ["CURRENT_DATE", date("dd")],
  ["CURRENT_DAY_NAME", date("EEEE")],
  ["CURRENT_DAY_NAME_SHORT", date("EEE")],
  ["CURRENT_HOUR", date("HH")],
  ["CURRENT_MINUTE", date("mm")],
  ["CURRENT_SECOND", date("ss")],
  ["CURRENT_SECONDS_UNIX", date("t")],
  ["CURRENT_TIMEZONE_OFFSET", date("xxx")],
]);

const EDITOR_VARIABLE = /^(?:TM_|WORKSPACE_|CURSOR_|RELATIVE_FILEPATH|BLOCK_COMMENT|LINE_COMMENT)/;

const isStop = ({ name }: Marker): boolean => /^\d/.test(name);

/** `$0`, or else the last stop if it is bare: the caret comes to rest there. */
function caretStop(stops: readonly Marker[]): Marker | undefined {
  const final = stops.find(({ name }) => Number(name) === 0);
  if (final) return final;
  const [last, previous] = stops.toSorted((a, b) => Number(b.name) - Number(a.name));
  const isBare = last?.children.length === 0 && !last.choices && last.name !== previous?.name;
  return isBare ? last : undefined;
}

class Translator {
  readonly #caret: Marker | undefined;
  /** For each number, the one of its mirrors that has the default. */
  readonly #definitions = new Map<string, Marker>();
  readonly #labels = new Map<string, string>();

  constructor(nodes: readonly Node[]) {
    const stops = markersIn(nodes).filter(isStop);
    this.#caret = caretStop(stops);
    for (const stop of stops.toReversed()) {
      if (stop.children.length > 0 || stop.choices) this.#definitions.set(stop.name, stop);
    }
  }

  /** A field cannot hold another, so inside one a stop gives just its default. */
  pieces(nodes: readonly Node[], isInField = false): Piece[] {
    return nodes.flatMap((node) => {
      if (typeof node === "string") return node;
      const children = (): Piece[] => this.pieces(node.children, isInField);
      const variable = VARIABLES.get(node.name);
      if (variable) return variable;
      // Typing a trigger leaves nothing selected.
      if (/^(?:TM_SELECTED_TEXT|SELECTION)$/.test(node.name)) return children();
      if (isInField) return node.choices?.[0] ?? children();
      if (node === this.#caret) return [...children(), CURSOR];
      if (Number(node.name) === 0) return children();
      return isStop(node) ? this.#stopField(node) : this.#variableField(node);
    });
  }

  #stopField(stop: Marker): Piece {
    const { name, children, choices } = this.#definitions.get(stop.name) ?? stop;
    const preset = this.pieces(children, true);
    const hint = preset.every((piece) => typeof piece === "string") ? preset.join("") : "";
    const isUsable =
      /^\p{L}[\p{L}\p{N} _-]{0,30}$/u.test(hint) && ![...this.#labels.values()].includes(hint);
    const label = this.#labels.get(name) ?? (isUsable ? hint : `Field ${name}`);
    this.#labels.set(name, label);
    return fill({ label, default: preset, choices });
  }

  #variableField({ name, children }: Marker): Piece[] {
    const isEditors = EDITOR_VARIABLE.test(name);
    const fallback = isEditors ? "" : name;
    const field = fill({
      label: name,
      default: children.length > 0 ? this.pieces(children, true) : fallback,
    });
    return isEditors
      ? [field, warning(`Only an editor knows $${name}, so it is asked for.`)]
      : [field];
  }
}

/** A file's snippets by name, with its groups opened. */
function entriesOf(file: object): [string, unknown][] {
  return Object.entries(file).flatMap(([name, entry]): [string, unknown][] =>
    !v.is(HasBody, entry) && v.is(Group, entry) ? Object.entries(entry) : [[name, entry]],
  );
}

export function isVsCode(file: object): boolean {
  return entriesOf(file).some(([, entry]) => v.is(HasBody, entry));
}

export function readVsCode(path: string, file: object, findings: Findings): void {
  for (const [name, entry] of entriesOf(file)) {
    findings.add(name, stemOf(path), () => {
      const { body, prefix, description } = v.parse(Snippet, entry);
      // A word such as `for` waits for Tab in the editor. Here it would fire in every sentence.
      const isMarked = (word: string): boolean => /^[;:,!\\/]+\p{L}/u.test(word);
      const nodes = parseBody(body.join("\n"));
      return {
        abbreviations: prefix.filter(isMarked),
        keys: prefix.filter((word) => !isMarked(word)),
        body: new Translator(nodes).pieces(nodes),
        fields: { label: name, description: description.join("\n") },
      };
    });
  }
}
