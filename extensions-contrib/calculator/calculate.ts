import type Fraction from "fraction.js";
import jsep from "jsep";
import {
  approximately,
  asWritten,
  exactly,
  power,
  refuseInfinite,
  toText,
  type Value,
} from "./exact.ts";
import { FUNCTIONS } from "./functions.ts";

const MAX_LENGTH = 500;

/** A minus sign is read as `0 ⁻ x`, since the parser's own binds first and makes -2^2 four. */
const SIGN = "⁻";
/** `25%` is read as a call of this. */
const PERCENT = "percent";

const percent = (value: Fraction): Value => exactly(value.div(100));
const divisor = (value: Fraction): Fraction => (value.equals(0) ? refuseInfinite() : value);

const OPERATORS = new Map<string, (left: Fraction, right: Fraction) => Value>([
  ["+", (left, right) => exactly(left.add(right))],
  ["-", (left, right) => exactly(left.sub(right))],
  [SIGN, (left, right) => exactly(left.sub(right))],
  ["*", (left, right) => exactly(left.mul(right))],
  ["/", (left, right) => exactly(left.div(divisor(right)))],
  ["%", (left, right) => exactly(left.mod(divisor(right)))],
  ["^", power],
]);

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

// In JavaScript `^` is a bitwise operator, and binds loosely.
jsep.addBinaryOp("^", 11, true);
jsep.addBinaryOp(SIGN, 11, true);

function lookUp<Known>(known: ReadonlyMap<string, Known>, name: unknown): Known {
  const value = known.get(String(name));
  if (value === undefined) throw new Error(`"${String(name)}" is not known.`);
  return value;
}

const isSum = ({ operator }: jsep.BinaryExpression): boolean => ["+", "-"].includes(operator);

/** True for `5%`, `-5%` and `5% + 2%`. */
function isPercentage(expression: jsep.Expression): boolean {
  const node = expression as jsep.CoreExpression;
  if (node.type === "CallExpression") return node.callee["name"] === PERCENT;
  if (node.type === "UnaryExpression") return isPercentage(node.argument);
  if (node.type !== "BinaryExpression") return false;
  if (node.operator === SIGN) return isPercentage(node.right);
  return isSum(node) && isPercentage(node.left) && isPercentage(node.right);
}

/** A result is no more exact than what it was made of. */
function madeOf(parts: Value[], { amount, isExact }: Value): Value {
  return { amount, isExact: isExact && parts.every((part) => part.isExact) };
}

function evaluateOperator(node: jsep.BinaryExpression): Value {
  const operate = lookUp(OPERATORS, node.operator);
  const [left, right] = [evaluate(node.left), evaluate(node.right)];
  // 80 + 25% is 100, as on a pocket calculator.
  const isShareOfLeft = isSum(node) && isPercentage(node.right) && !isPercentage(node.left);
  const operand = isShareOfLeft ? left.amount.mul(right.amount) : right.amount;
  return madeOf([left, right], operate(left.amount, operand));
}

function evaluateCall({ callee, arguments: written }: jsep.CallExpression): Value {
  const compute = callee["name"] === PERCENT ? percent : lookUp(FUNCTIONS, callee["name"]);
  const values = written.map(evaluate);
  const [first, ...rest] = values.map(({ amount }) => amount);
  if (!first) throw new Error(`"${String(callee["name"])}" needs a number.`);
  return madeOf(values, compute(first, ...rest));
}

function evaluate(expression: jsep.Expression): Value {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal" && typeof node.value === "number")
    return exactly(asWritten(node.raw));
  if (node.type === "Identifier") return approximately(lookUp(CONSTANTS, node.name));
  if (node.type === "UnaryExpression" && node.operator === "+") return evaluate(node.argument);
  if (node.type === "BinaryExpression") return evaluateOperator(node);
  if (node.type === "CallExpression") return evaluateCall(node);
  throw new Error("This is no calculation.");
}

/** Turns what people type into what the parser reads, in order. */
const REWRITES: [RegExp, string][] = [
  [/\*\*/g, "^"],
  [/×|(?<=[\d)%]\s*)x(?=\s*[\d(.−-])/g, "*"],
  [/÷/g, "/"],
  [/−/g, "-"],
  [/%\s*of\b/g, "% *"],
  // With a number after it, a percent sign is the remainder.
  [/([\d.]+(?:e[+-]?\d+)?)%(?!\s*[\d(.])/g, `${PERCENT}($1)`],
  [/(?<=^|[(,*/%^+-]\s*)-/g, `0 ${SIGN} `],
];

function normalize(text: string): string {
  let rewritten = text.trim().toLowerCase();
  for (const [from, to] of REWRITES) rewritten = rewritten.replace(from, to);
  return rewritten;
}

/** The value of an expression such as `2^10 / (3 + 1)`, without binary rounding noise. */
export function calculate(text: string): string {
  if (text.length > MAX_LENGTH) throw new Error("A calculation may have 500 characters at most.");
  return toText(evaluate(jsep(normalize(text))));
}
