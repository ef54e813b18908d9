import { type ArgumentPart, type Field, type MacroResult, normalizeLineEnds } from "@tabext/sdk";
import { CARET_MARK, escapeHtml, isInAddress, openTagAfter } from "./html.ts";
import { type Call, callsIn, type Linked, LONGEST_RESULT, type Node, tooLong } from "./link.ts";

/** One stretch of a finished expansion. */
export type Piece =
  | { type: "text"; text: string; html?: string | undefined }
  | { type: "keys"; combo: string }
  | { type: "caret" };

export interface Rendered {
  pieces: Piece[];
  warnings: string[];
}

export type RunMacro = (call: Call, parts: readonly ArgumentPart[]) => Promise<MacroResult>;

/** The user's answers, by label. A field with none stands as its default, or as its label. */
export type Answers = ReadonlyMap<string, string>;

type Output = Exclude<Node, Call> | { type: "keys"; combo: string };

export function defaultOf(field: Omit<Field, "id">): string | undefined {
  return field.default ?? field.choices?.[0];
}

function toParts(outputs: readonly Output[]): ArgumentPart[] {
  const texts = outputs.filter((output) => output.type === "text");
  return texts.map(({ text, kind }) => ({ text, isValue: kind !== "literal" }));
}

function asWritten({ macro, spelling }: Call, argument: readonly Output[] | undefined): Output[] {
  const [open, close] = spelling === "double" ? ["{{", "}}"] : ["{", "}"];
  const text = (written: string): Output => ({ type: "text", text: written, kind: "value" });
  return [text(open + macro.name + (argument ? ":" : "")), ...(argument ?? []), text(close)];
}

/** Makes a macro run once for both the plain and the formatted form, so that the two agree. */
function sharedBetweenForms(run: RunMacro, linked: Linked): RunMacro {
  const identity = new Map<Call, string>();
  for (const form of [linked.plain, linked.html ?? []]) {
    const counts = new Map<string, number>();
    for (const call of callsIn(form)) {
      const occurrence = (counts.get(call.macro.name) ?? 0) + 1;
      counts.set(call.macro.name, occurrence);
      identity.set(call, `${occurrence} ${call.macro.name} ${call.spelling}`);
    }
  }
  const results = new Map<string, Promise<MacroResult>>();
  return (call, parts) => {
    const key = `${identity.get(call)} ${parts.map(({ text }) => text).join("")}`;
    const result = results.get(key) ?? run(call, parts);
    results.set(key, result);
    return result;
  };
}

/** One expansion of a linked template. Each macro runs once, however often it is rendered. */
export class Rendering {
  readonly #linked: Linked;
  readonly #run: RunMacro;

  constructor(linked: Linked, run: RunMacro) {
    this.#linked = linked;
    this.#run = sharedBetweenForms(run, linked);
  }

  /** What to ask the user first. The fullest description of a label stands for all its uses. */
  async fields(): Promise<Field[]> {
    const calls = callsIn(this.#linked.plain).filter(({ macro }) => macro.role === "field");
    const results = await Promise.all(
      calls.map(async (call) => {
        const argument = await this.#evaluate(call.argument ?? [], new Map(), []);
        return this.#run(call, toParts(argument));
      }),
    );
    const byLabel = new Map<string, Field>();
    for (const result of results) {
      if (typeof result !== "object" || !("field" in result)) continue;
      const { field } = result;
      const known = byLabel.get(field.label);
      const isBare = known?.default === undefined && (known?.type ?? "text") === "text";
      if (isBare) byLabel.set(field.label, { ...field, id: field.label });
    }
    return [...byLabel.values()];
  }

  /** The result at once, when there is no macro to run. */
  renderNow(): Rendered | undefined {
    const { plain, html, warnings } = this.#linked;
    const isOutput = (node: Node): node is Exclude<Node, Call> => node.type !== "call";
    if (!plain.every(isOutput) || (html && !html.every(isOutput))) return undefined;
    return { pieces: this.#toPieces(plain, html), warnings: [...warnings] };
  }

  /** Runs the macros side by side, each after those in its argument. */
  async render(answers: Answers): Promise<Rendered> {
    const { plain, html } = this.#linked;
    const warnings = [...this.#linked.warnings];
    const pieces = this.#toPieces(
      await this.#evaluate(plain, answers, warnings),
      html && (await this.#evaluate(html, answers, [])),
    );
    return { pieces, warnings: [...new Set(warnings)] };
  }

  #toPieces(plain: readonly Output[], html: readonly Output[] | undefined): Piece[] {
    return this.#linked.isUrl ? [urlPiece(plain)] : toPieces(plain, html);
  }

  async #evaluate(nodes: readonly Node[], answers: Answers, warnings: string[]): Promise<Output[]> {
    let length = 0;
    const outputs = nodes.map(async (node) => {
      const output = node.type === "call" ? await this.#call(node, answers, warnings) : [node];
      for (const each of output) if (each.type === "text") length += each.text.length;
      if (length > LONGEST_RESULT) throw tooLong();
      return output;
    });
    return (await Promise.all(outputs)).flat();
  }

  async #call(call: Call, answers: Answers, warnings: string[]): Promise<Output[]> {
    const value = (text: string): Output[] => [{ type: "text", text, kind: "value" }];
    const innerAnswers = call.macro.role === "field" ? new Map() : answers;
    const argument = call.argument && (await this.#evaluate(call.argument, innerAnswers, warnings));
    const result = await this.#run(call, toParts(argument ?? []));

    if (result === undefined) return asWritten(call, argument);
    if (typeof result === "string") return value(result);
    if ("keys" in result) return [{ type: "keys", combo: result.keys }];
    if ("field" in result) {
      const { label } = result.field;
      return value(answers.get(label) ?? defaultOf(result.field) ?? `‹${label}›`);
    }
    if (result.warning) warnings.push(result.warning);
    return value(result.text);
  }
}

function asComponent(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** A value that is the whole address stays as it is. Any other is one component of it. */
function urlPiece(outputs: readonly Output[]): Piece {
  const parts = toParts(outputs).filter(({ text }) => text !== "");
  const encoded = parts.map(({ text, isValue }) =>
    isValue && parts.length > 1 ? asComponent(text) : text,
  );
  return { type: "text", text: encoded.join("") };
}

/** The formatted text before each key press, and after the last. */
function htmlStretches(outputs: readonly Output[]): string[] {
  const stretches = [""];
  let openTag = "";
  for (const output of outputs) {
    if (output.type === "keys") stretches.push("");
    if (output.type === "caret" && openTag === "") stretches.push(stretches.pop() + CARET_MARK);
    if (output.type !== "text") continue;
    const encode = isInAddress(openTag) ? asComponent : normalizeLineEnds;
    const html = output.kind === "markup" ? output.text : escapeHtml(encode(output.text));
    openTag = openTagAfter(openTag, html);
    stretches.push(`${stretches.pop()}${html}`);
  }
  return stretches;
}

/** The first text after each key press carries the formatted form of all text up to the next. */
function toPieces(plain: readonly Output[], html: readonly Output[] | undefined): Piece[] {
  const stretches = html ? htmlStretches(html) : [];
  const pieces: Piece[] = [{ type: "text", text: "", html: stretches.shift() }];
  for (const output of plain) {
    const last = pieces.at(-1);
    if (output.type === "text" && last?.type === "text") {
      last.text += output.text;
    } else if (output.type === "text") {
      pieces.push({ type: "text", text: output.text });
    } else {
      pieces.push(output);
      if (output.type === "keys") pieces.push({ type: "text", text: "", html: stretches.shift() });
    }
  }
  return pieces;
}
