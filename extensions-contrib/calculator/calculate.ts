import jsep from "jsep";

const MAX_LENGTH = 500;

const OPERATORS = new Map<string, (left: number, right: number) => number>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["/", (left, right) => left / right],
  ["%", (left, right) => left % right],
  ["^", (left, right) => left ** right],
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

function lookUp<Value>(known: ReadonlyMap<string, Value>, name: unknown): Value {
  const value = known.get(String(name));
  if (value === undefined) throw new Error(`"${String(name)}" is not known.`);
  return value;
}

function evaluate(expression: jsep.Expression): number {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal" && typeof node.value === "number") return node.value;
  if (node.type === "Identifier") return lookUp(CONSTANTS, node.name);
  if (node.type === "UnaryExpression" && "+-".includes(node.operator)) {
    return lookUp(OPERATORS, node.operator)(0, evaluate(node.argument));
  }
  if (node.type === "BinaryExpression") {
    return lookUp(OPERATORS, node.operator)(evaluate(node.left), evaluate(node.right));
  }
  if (node.type === "CallExpression") {
    return lookUp(FUNCTIONS, node.callee["name"])(...node.arguments.map(evaluate));
  }
  throw new Error("This is no calculation.");
}

/** Turns what people type into what the parser reads, in order. */
const REWRITES: [RegExp, string][] = [
  [/\*\*/g, "^"],
  [/×|(?<=[\d)]\s*)x(?=\s*[\d(])/g, "*"],
  [/÷/g, "/"],
  [/−/g, "-"],
  // 80 + 25% is 100, as on a pocket calculator.
  [/^(.*[\d)])\s*([+-])\s*([\d.]+)%$/, "($1) * (1 $2 $3 / 100)"],
  [/%\s*of\b/g, "% *"],
  // With a number after it, a percent sign is the remainder.
  [/([\d.]+)%(?!\s*[\d(.])/g, "($1 / 100)"],
  // The parser would bind the sign first, and make -2^2 four.
  [/(?<=^|[(,*+-]\s*)-/g, "(0 - 1) * "],
];

function normalize(text: string): string {
  let rewritten = text.trim().toLowerCase();
  for (const [from, to] of REWRITES) rewritten = rewritten.replace(from, to);
  return rewritten;
}

/** The value of an expression such as `2^10 / (3 + 1)`, without binary rounding noise. */
export function calculate(text: string): string {
  if (text.length > MAX_LENGTH) throw new Error("A calculation may have 500 characters at most.");
  const value = evaluate(jsep(normalize(text)));
  if (!Number.isFinite(value)) throw new Error("The result is not a finite number.");
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}
