import { parse, tokenize } from "@huggingface/jinja";
import { messageOf } from "@tabext/sdk";
import type { Variables } from "./library.ts";

/** The parser's nodes that the supported part of Tera uses. The library exports no such types. */
type Node =
  | { type: "StringLiteral" | "Identifier" | "Comment"; value: string }
  | { type: "IntegerLiteral"; value: number }
  | { type: "If"; test: Node; body: Node[]; alternate: Node[] }
  | { type: "UnaryExpression"; operator: { value: string }; argument: Node }
  | { type: "BinaryExpression"; operator: { value: string }; left: Node; right: Node }
  | { type: "FilterExpression"; operand: Node; filter: Node }
  | { type: "CallExpression"; callee: Node; args: Node[] }
  | { type: "KeywordArgumentExpression"; key: Node; value: Node };

type Value = string | number | boolean | undefined;

const RAW_BLOCK = /\{%(-?)\s*raw\s*(-?)%\}([^]*?)(?:\{%(-?)\s*endraw\s*(-?)%\}|$)/g;

const nameOf = (node: Node): string | undefined =>
  node.type === "Identifier" ? node.value : undefined;

function unsupported(what: string): never {
  throw new Error(
    `${what} is not supported. A template may use {{ name }}, default(value=…), ` +
      "if, elif, else, ==, !=, and, or, not, raw and comments.",
  );
}

/** The parser has no `raw`, so each block becomes a string to print. */
function quoteRawBlocks(template: string): string {
  return template.replace(RAW_BLOCK, (_, before, start, content: string, end, after) => {
    if (after === undefined) throw new Error("{% raw %} has no {% endraw %}.");
    let text = start ? content.trimStart() : content;
    text = end ? text.trimEnd() : text;
    return `{{${before} ${JSON.stringify(text)} ${after}}}`;
  });
}

function parseTemplate(template: string): Node[] {
  // The parser drops one last line break, which Tera keeps.
  const source = `${quoteRawBlocks(template)}\n`;
  try {
    return parse(tokenize(source)).body as Node[];
  } catch (error) {
    // The parser runs off the end of its tokens when something is left open.
    throw new Error(
      error instanceof TypeError ? "A tag or block is not closed." : messageOf(error),
    );
  }
}

function defaultOf(filter: Node): Node {
  const name = nameOf(filter.type === "CallExpression" ? filter.callee : filter);
  if (name !== "default") unsupported(`The filter "${name}"`);
  const [argument] = filter.type === "CallExpression" ? filter.args : [];
  if (argument?.type === "KeywordArgumentExpression" && nameOf(argument.key) === "value") {
    return argument.value;
  }
  return unsupported("default without value=");
}

function evaluate(node: Node, variables: Variables): Value {
  const valueOf = (child: Node): Value => evaluate(child, variables);
  switch (node.type) {
    case "StringLiteral":
    case "IntegerLiteral":
      return node.value;
    case "Identifier":
      if (node.value === "true" || node.value === "false") return node.value === "true";
      return variables.get(node.value);
    case "FilterExpression": {
      const fallback = defaultOf(node.filter);
      return valueOf(node.operand) ?? valueOf(fallback);
    }
    case "UnaryExpression":
      if (node.operator.value === "not") return !valueOf(node.argument);
      return unsupported(`The operator "${node.operator.value}"`);
    case "BinaryExpression":
      return combine(node.operator.value, valueOf(node.left), valueOf(node.right));
    case "CallExpression":
      return unsupported(`The function "${nameOf(node.callee)}"`);
    default:
      return unsupported(`The syntax "${node.type}"`);
  }
}

function combine(operator: string, left: Value, right: Value): boolean {
  if (operator === "==") return left === right;
  if (operator === "!=") return left !== right;
  if (operator === "and") return Boolean(left && right);
  if (operator === "or") return Boolean(left || right);
  return unsupported(`The operator "${operator}"`);
}

function print(node: Node, variables: Variables): string {
  if (node.type === "Comment") return "";
  if (node.type === "If") {
    const branch = evaluate(node.test, variables) ? node.body : node.alternate;
    return branch.map((child) => print(child, variables)).join("");
  }
  const value = evaluate(node, variables);
  if (value !== undefined) return String(value);
  const name = nameOf(node) ?? "variable";
  throw new Error(`"${name}" has no value. Add ${name}=… to the directive, or to the op base.`);
}

/**
 * Renders the part of Tera that psh files use. Jinja's parser reads the same syntax; its
 * interpreter is not used, since it prints an undefined variable as nothing and runs loops.
 */
export function renderTemplate(template: string, variables: Variables): string {
  return parseTemplate(template)
    .map((node) => print(node, variables))
    .join("");
}
