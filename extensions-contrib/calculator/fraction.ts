/** A power with more digits than this is left to floating point. */
const MAX_POWER_DIGITS = 1000;
/** More than a floating-point number can hold. */
const QUOTIENT_DIGITS = 25;

const digitsOf = (value: bigint): number => String(value).length;

function refuseInfinite(): never {
  throw new Error("The result is not a finite number.");
}

/** An exact number. In floating point, 19.99 - 19 is 0.989999999999998. */
export class Fraction {
  readonly #numerator: bigint;
  readonly #denominator: bigint;

  private constructor(numerator: bigint, denominator: bigint) {
    if (denominator === 0n) refuseInfinite();
    this.#numerator = numerator;
    this.#denominator = denominator;
  }

  /** Takes a number as it is written, so 0.1 is one tenth. */
  static of(value: number): Fraction {
    if (!Number.isFinite(value)) refuseInfinite();
    const [mantissa = "", exponent = ""] = value.toExponential().split("e");
    const [whole = "", decimals = ""] = mantissa.split(".");
    return new Fraction(BigInt(whole + decimals), 1n).#shifted(Number(exponent) - decimals.length);
  }

  plus(other: Fraction): Fraction {
    const sum = this.#numerator * other.#denominator + other.#numerator * this.#denominator;
    return new Fraction(sum, this.#denominator * other.#denominator);
  }

  minus(other: Fraction): Fraction {
    return this.plus(new Fraction(-other.#numerator, other.#denominator));
  }

  times(other: Fraction): Fraction {
    return new Fraction(this.#numerator * other.#numerator, this.#denominator * other.#denominator);
  }

  dividedBy(other: Fraction): Fraction {
    return this.times(new Fraction(other.#denominator, other.#numerator));
  }

  remainder(other: Fraction): Fraction {
    const wholeTimes = new Fraction(this.dividedBy(other).#truncated(), 1n);
    return this.minus(other.times(wholeTimes));
  }

  toThe(other: Fraction): Fraction {
    const exponent = other.toNumber();
    const size = Math.abs(exponent);
    const digits = size * Math.max(digitsOf(this.#numerator), digitsOf(this.#denominator));
    if (!Number.isInteger(exponent) || digits > MAX_POWER_DIGITS) {
      return Fraction.of(this.toNumber() ** exponent);
    }
    const power = new Fraction(this.#numerator ** BigInt(size), this.#denominator ** BigInt(size));
    return exponent < 0 ? Fraction.of(1).dividedBy(power) : power;
  }

  toNumber(): number {
    // Either part alone may be too large for floating point.
    const places = QUOTIENT_DIGITS + digitsOf(this.#denominator) - digitsOf(this.#numerator);
    const value = Number(`${this.#shifted(places).#truncated()}e${-places}`);
    return Number.isFinite(value) ? value : refuseInfinite();
  }

  #truncated(): bigint {
    return this.#numerator / this.#denominator;
  }

  /** Moves the decimal point to the right. */
  #shifted(places: number): Fraction {
    const scale = 10n ** BigInt(Math.abs(places));
    return this.times(places < 0 ? new Fraction(1n, scale) : new Fraction(scale, 1n));
  }
}
