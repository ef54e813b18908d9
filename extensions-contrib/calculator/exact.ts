// Calculations run on fractions. In floating point, 19.99 - 19 is 0.989999999999998.
import Fraction from "fraction.js";

/** A power with more digits than this is left to floating point. */
const MAX_POWER_DIGITS = 1000;
/** More than a floating-point number can hold. */
const QUOTIENT_DIGITS = 25;

/** From here on, fifteen digits do not reach the cents. */
const LARGE = 1e13;

export interface Value {
  amount: Fraction;
  /** No step was left to floating point, so every digit is right. */
  isExact: boolean;
}

const digitsOf = (value: bigint): number => String(value).length;

export function refuseInfinite(): never {
  throw new Error("The result is not a finite number.");
}

function movePoint(value: Fraction, places: number): Fraction {
  return value.mul(new Fraction(10).pow(places));
}

/** Takes every digit of a number. The library would settle for a fraction that is near it. */
export function asWritten(written: string): Fraction {
  if (!Number.isFinite(Number(written))) refuseInfinite();
  if (Number(written) === 0) return new Fraction(0);
  const [mantissa = "", exponent = "0"] = written.split("e");
  const [whole = "", decimals = ""] = mantissa.split(".");
  return movePoint(new Fraction(BigInt(whole + decimals)), Number(exponent) - decimals.length);
}

export const exactly = (amount: Fraction): Value => ({ amount, isExact: true });

export function approximately(number: number): Value {
  return { amount: asWritten(String(number)), isExact: false };
}

export function toNumber(value: Fraction): number {
  // Either part alone may be too large for floating point.
  const places = QUOTIENT_DIGITS + digitsOf(value.d) - digitsOf(value.n);
  const { s: sign, n: numerator, d: denominator } = movePoint(value, places);
  const number = Number(`${(sign * numerator) / denominator}e${-places}`);
  return Number.isFinite(number) ? number : refuseInfinite();
}

export function power(base: Fraction, exponent: Fraction): Value {
  const times = toNumber(exponent);
  const digits = Math.abs(times) * Math.max(digitsOf(base.n), digitsOf(base.d));
  const isExact = Number.isInteger(times) && digits <= MAX_POWER_DIGITS && !base.equals(0);
  return isExact ? exactly(base.pow(times)) : approximately(toNumber(base) ** times);
}

/** Fifteen digits. An exact value that is too large for them keeps all, down to the cents. */
export function toText({ amount, isExact }: Value): string {
  const number = toNumber(amount);
  const short = String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
  const isTooShort = isExact && Math.abs(number) >= LARGE && !asWritten(short).equals(amount);
  return isTooShort ? amount.round(2).toString() : short;
}
