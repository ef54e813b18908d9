import * as v from "valibot";
import { strftime } from "../../template/dates.ts";
import { CLIPBOARD, CURSOR, include, random } from "../../template/macros.ts";
import {
  checkLength,
  isText,
  macro,
  type Piece,
  translate,
  Untranslatable,
  warning,
} from "../../template/pieces.ts";
import { type CommandContext, type Origin, scriptCommand, shellCommand } from "./commands.ts";
import { choiceField, FORM_FIELD, formField, type Inject } from "./forms.ts";
import { Fields, Text, type Variable } from "./match-file.ts";

const REFERENCE = /\\\{\\\{|\\\}\\\}|\{\{\s*([\p{L}\p{N}_]+)(?:\.([\p{L}\p{N}_]+))?\s*\}\}/gu;
const RFC_2822 = "%a, %-d %b %Y %H:%M:%S %z";
const MAX_DEPTH = 32;

const DateParams = v.object({ format: Text, offset: Text, locale: Text, tz: Text });

function dateValue(params: unknown): Piece[] {
  const { format, offset, locale, tz } = v.parse(DateParams, params);
  if (tz) throw new Untranslatable(`Its date is in the time zone ${tz}.`);
  if (!/^[+-]?\d+$/.test(offset ?? "0")) {
    throw new Untranslatable("Its date's offset is not a fixed number of seconds.");
  }
  const seconds = Number(offset ?? 0);
  const offsets = seconds === 0 ? "" : `${seconds > 0 ? "+" : ""}${seconds}s`;
  const pieces = strftime(format ?? RFC_2822, offsets);
  const isForeign = locale && !locale.startsWith("en");
  return isForeign ? [...pieces, warning(`Its date is in English, not in ${locale}.`)] : pieces;
}

/** The variables of one match, turned into macros where they are used. */
export class Variables {
  readonly #origin: Origin;
  readonly #declared: ReadonlyMap<string, Variable>;
  readonly #groups: readonly string[];
  readonly #resolving: string[] = [];
  readonly #values = new Map<string, readonly Piece[]>();
  #length = 0;

  constructor(origin: Origin, declared: ReadonlyMap<string, Variable>, groups: readonly string[]) {
    this.#origin = origin;
    this.#declared = declared;
    this.#groups = groups;
  }

  /** A match's text, with its caret. */
  body(text: string): Piece[] {
    const pieces = this.#inject(text).flatMap((piece) =>
      isText(piece) ? translate(piece, /\$\|\$/g, () => CURSOR) : piece,
    );
    const caret = pieces.indexOf(CURSOR);
    return pieces.filter((piece, index) => piece !== CURSOR || index === caret);
  }

  isUsed(name: string): boolean {
    return [...this.#values.keys()].some((id) => id.startsWith(`${name}.`));
  }

  readonly #inject: Inject = (text) =>
    translate(text, REFERENCE, ([written, name, part]) => {
      if (name === undefined) return written.replaceAll("\\", "");
      const unknown = [written, warning(`${written} names no variable, so it stays as text.`)];
      return this.#value(name, part) ?? unknown;
    });

  #value(name: string, part: string | undefined): readonly Piece[] | undefined {
    if (this.#groups.includes(name)) return [macro(name)];
    const variable = this.#declared.get(name);
    if (!variable) return undefined;
    if (this.#resolving.includes(name)) {
      throw new Untranslatable(`Its variable “${name}” depends on itself.`);
    }
    if (this.#resolving.length > MAX_DEPTH) {
      throw new Untranslatable(`Its variables are nested more than ${MAX_DEPTH} deep.`);
    }
    const id = `${name}.${part}`;
    const earlier = this.#values.get(id);
    this.#resolving.push(name);
    const value = earlier ?? this.#evaluate(variable, part);
    this.#resolving.pop();
    this.#values.set(id, value);
    // Each piece counts, since even empty ones can multiply.
    for (const piece of value) this.#length += 1 + (isText(piece) ? piece : piece.code).length;
    checkLength(this.#length);
    if (!earlier || !["random", "shell", "script"].includes(variable.type)) return value;
    return [...value, warning(`Its variable “${name}” is worked out anew at each use.`)];
  }

  #evaluate(
    { name, type, params, inject_vars }: Variable,
    part: string | undefined,
  ): readonly Piece[] {
    const inject: Inject = inject_vars === false ? (text) => [text] : this.#inject;
    const context: CommandContext = {
      ...this.#origin,
      inject,
      environmentValue: (variable) => this.#environmentValue(variable),
    };
    switch (type) {
      case "echo":
      case "dummy":
        return inject(v.parse(v.object({ echo: Text }), params).echo ?? "");
      case "clipboard":
        return [CLIPBOARD];
      case "date":
        return dateValue(params);
      case "random":
        return random(
          v.parse(v.object({ choices: v.array(v.string()) }), params).choices.map(inject),
        );
      case "match":
        return [include(v.parse(v.object({ trigger: v.string() }), params).trigger)];
      case "choice":
        return choiceField(name, params, inject);
      case "form":
        return this.#formField(name, part, params, inject);
      case "shell":
        return [shellCommand(params, context)];
      case "script":
        return [scriptCommand(params, context)];
      default:
        throw new Untranslatable(`Its variable “${name}” has the unknown type “${type}”.`);
    }
  }

  #formField(form: string, field: string | undefined, params: unknown, inject: Inject): Piece[] {
    if (field === undefined) throw new Untranslatable(`It uses the form “${form}”, not a field.`);
    const { fields } = v.parse(v.object({ fields: Fields }), params);
    // One label is asked once, so a field of another form needs another label.
    const isTaken = [...this.#values.keys()].some((id) => id.endsWith(`.${field}`));
    return formField(isTaken ? `${field} (${form})` : field, fields[field], inject);
  }

  #environmentValue(variable: string): readonly Piece[] | undefined {
    const wanted = variable.slice("ESPANSO_".length);
    for (const name of [...this.#groups, ...this.#declared.keys()]) {
      if (this.#resolving.includes(name)) continue;
      if (name.toUpperCase() === wanted) return this.#value(name, undefined);
      const layout = String(this.#declared.get(name)?.params["layout"]);
      const fields = [...layout.matchAll(FORM_FIELD)].map(([, field]) => field);
      const field = fields.find((each) => `${name}_${each}`.toUpperCase() === wanted);
      if (field) return this.#value(name, field);
    }
    return undefined;
  }
}
