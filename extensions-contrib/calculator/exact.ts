// Calculations run on fractions. In floating point, 19.99 - 19 is 0.989999999999998.
import Fraction from "fraction.js";

/** A power with more digits than this is left to floating point. */
const MAX_POWER_DIGITS = 1000;
/** More than a floating-point number can hold. */
const QUOTIENT_DIGITS = 25;

const digitsOf = (value: bigint): number => String(value).length;

export function refuseInfinite(): never {
  throw new Error("The result is not a finite number.");
}

function movePoint(value: Fraction, places: number): Fraction {
  return value.mul(new Fraction(10).pow(places));
}

/** Takes a number as it is written. The library would settle for a fraction that is near it. */
export function exact(value: number): Fraction {
  if (!Number.isFinite(value)) refuseInfinite();
  const [mantissa = "", exponent = ""] = value.toExponential().split("e");
  return movePoint(new Fraction(mantissa), Number(exponent));
}

export function toNumber(value: Fraction): number {
  // Either part alone may be too large for floating point.
  const places = QUOTIENT_DIGITS + digitsOf(value.d) - digitsOf(value.n);
  const { s: sign, n: numerator, d: denominator } = movePoint(value, places);
  const number = Number(`${(sign * numerator) / denominator}e${-places}`);
  return Number.isFinite(number) ? number : refuseInfinite();
}

export function power(base: Fraction, exponent: Fraction): Fraction {
  const times = toNumber(exponent);
  const digits = Math.abs(times) * Math.max(digitsOf(base.n), digitsOf(base.d));
  const isExact = Number.isInteger(times) && digits <= MAX_POWER_DIGITS && !base.equals(0);
  return isExact ? base.pow(times) : exact(toNumber(base) ** times);
}
