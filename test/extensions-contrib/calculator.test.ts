import { expect, test } from "vitest";
import { calculate } from "../../extensions-contrib/calculator/calculate.ts";

test.each([
  ["12*(3+4)", "84"],
  ["0.1 + 0.2", "0.3"],
  ["2^3^2", "512"],
  ["1 + 2 * 3**2", "19"],
  ["-2^2", "-4"],
  ["2^-1", "0.5"],
  ["8 / -2 - -1", "-3"],
  ["3 x 4 ÷ 2", "6"],
  ["80 + 25%", "100"],
  ["15% of 200", "30"],
  ["7 % 4", "3"],
  ["round(1.005, 2)", "1.01"],
  ["max(1, sqrt(16), PI)", "4"],
  ["1e-3 * 2", "0.002"],
])("%s is %s", (text, result) => expect(calculate(text)).toBe(result));

test.each([
  ["1/0", /not a finite number/],
  ["1,5 + 1", /no calculation/],
  ["constructor(1)", /"constructor" is not known/],
  ["(".repeat(501), /500 characters/],
])("bad input %# names its cause", (text, cause) => expect(() => calculate(text)).toThrow(cause));
