import type Fraction from "fraction.js";
import jsep from "jsep";
import { exact, power, refuseInfinite, toNumber } from "./exact.ts";

const MAX_LENGTH = 500;

/** A minus sign is read as `0 ⁻ x`, since the parser's own binds first and makes -2^2 four. */
const SIGN = "⁻";
/** `25%` is read as a call of this. */
const PERCENT = "percent";

const divisor = (value: Fraction): Fraction => (value.equals(0) ? refuseInfinite() : value);

const OPERATORS = new Map<string, (left: Fraction, right: Fraction) => Fraction>([
  ["+", (left, right) => left.add(right)],
  ["-", (left, right) => left.sub(right)],
  [SIGN, (left, right) => left.sub(right)],
  ["*", (left, right) => left.mul(right)],
  ["/", (left, right) => left.div(divisor(right))],
  ["%", (left, right) => left.mod(divisor(right))],
  ["^", power],
]);

function round(value: number, digits = 0): number {
  // Shifting the digits in decimal makes 1.005 round up, as it does on paper.
  const shifted = Number((Math.abs(value) * 10 ** digits).toPrecision(15));
  return (Math.sign(value) * Math.round(shifted)) / 10 ** digits;
}

const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    abs: Math.abs,
    ceil: Math.ceil,
    cos: Math.cos,
    exp: Math.exp,
    floor: Math.floor,
    ln: Math.log,
    log: Math.log10,
    log2: Math.log2,
    max: Math.max,
    min: Math.min,
    round,
    sin: Math.sin,
    sqrt: Math.sqrt,
    tan: Math.tan,
  }),
);

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

// In JavaScript `^` is a bitwise operator, and binds loosely.
jsep.addBinaryOp("^", 11, true);
jsep.addBinaryOp(SIGN, 11, true);

function lookUp<Value>(known: ReadonlyMap<string, Value>, name: unknown): Value {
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

function evaluateOperator(node: jsep.BinaryExpression): Fraction {
  const operate = lookUp(OPERATORS, node.operator);
  const [left, right] = [evaluate(node.left), evaluate(node.right)];
  // 80 + 25% is 100, as on a pocket calculator.
  const isShareOfLeft = isSum(node) && isPercentage(node.right) && !isPercentage(node.left);
  return operate(left, isShareOfLeft ? left.mul(right) : right);
}

function evaluateCall({ callee, arguments: written }: jsep.CallExpression): Fraction {
  const [first] = written;
  if (callee["name"] === PERCENT && first) return evaluate(first).div(100);
  const compute = lookUp(FUNCTIONS, callee["name"]);
  return exact(compute(...written.map((each) => toNumber(evaluate(each)))));
}

function evaluate(expression: jsep.Expression): Fraction {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal" && typeof node.value === "number") return exact(node.value);
  if (node.type === "Identifier") return exact(lookUp(CONSTANTS, node.name));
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
  const value = toNumber(evaluate(jsep(normalize(text))));
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}
