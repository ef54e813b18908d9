import Fraction from "fraction.js";
import { approximately, exactly, refuseInfinite, toNumber, type Value } from "./exact.ts";

/** Floating point has no digit beyond this place. */
const MOST_PLACES = 400;

type Calculation = (first: Fraction, ...rest: Fraction[]) => Value;

/** A half goes away from zero, as it does on paper. */
function round(value: Fraction, places = new Fraction(0)): Value {
  if (places.abs().gt(MOST_PLACES)) refuseInfinite();
  const scale = new Fraction(10).pow(places.round());
  return exactly(value.abs().mul(scale).round().div(scale).mul(value.s));
}

const larger = (left: Fraction, right: Fraction): Fraction => (left.gt(right) ? left : right);
const smaller = (left: Fraction, right: Fraction): Fraction => (left.lt(right) ? left : right);

function inFloatingPoint(compute: (value: number) => number): Calculation {
  return (value) => approximately(compute(toNumber(value)));
}

export const FUNCTIONS = new Map<string, Calculation>([
  ["abs", (value) => exactly(value.abs())],
  ["ceil", (value) => exactly(value.ceil())],
  ["floor", (value) => exactly(value.floor())],
  ["max", (...values) => exactly(values.reduce(larger))],
  ["min", (...values) => exactly(values.reduce(smaller))],
  ["round", round],
  ["cos", inFloatingPoint(Math.cos)],
  ["exp", inFloatingPoint(Math.exp)],
  ["ln", inFloatingPoint(Math.log)],
  ["log", inFloatingPoint(Math.log10)],
  ["log2", inFloatingPoint(Math.log2)],
  ["sin", inFloatingPoint(Math.sin)],
  ["sqrt", inFloatingPoint(Math.sqrt)],
  ["tan", inFloatingPoint(Math.tan)],
]);
