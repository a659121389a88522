import { expect, test } from "vitest";
import { parseFormula } from "../../../src/sizing/formula.js";

test.each([
  ["0.1+0.2*abs(x)", 0.5],
  ["x + 10*y + 100*z", 428],
  ["10 - 3 - 2", 5],
  ["24 / 4 / 2", 3],
  ["(1 + 2) * 3", 9],
  ["2^3^2", 512],
  ["2 ** -1", 0.5],
  ["-y^2", -9],
  ["x^2", 4],
  ["1 - -+x", -1],
  [".5 + 5. + 1e-1 + 2E+1", 25.6],
  ["SQRT(Z) * Cos(PI)", -2],
  ["log(e) + log2(8) + log10(100)", 6],
  ["min(z, y, 7) + max(x, 0)", 3],
  ["hypot(y, z, 12)", 13],
  ["atan2(1, 0) / pi + pow(z, 0.5)", 2.5],
  ["\tfloor( 2.7 )\r\n", 2],
])("%j at (-2, 3, 4) is %d", (text, value) => {
  expect(parseFormula(text)(-2, 3, 4)).toBeCloseTo(value, 12);
});

test.each([
  ["", /column 1: the end stands where a number/],
  ["1 +", /column 4: the end/],
  ["2x", /column 2: "x" stands where an operator/],
  ["0,5", /column 2: ","/],
  ["(1 + 2", /column 7: .*"\)"/],
  ["1 + 2)", /column 6: "\)"/],
  ["1e999", /too large/],
  ["sin x", /column 5: .*"\("/],
  ["sin(1, 2)", /column 1: "sin" takes one argument, not 2/],
  ["min(1)", /two or more arguments, not 1/],
  ["pow(1, 2, 3)", /two arguments, not 3/],
  ["1 + r", /column 5: "r" is not a known name. Use x, y, z/],
  ["constructor(1)", /not a known name/],
  ["Math.PI", /not a known name/],
  ["x; y", /column 2: ";"/],
])("%j is refused at its place", (text, message) => {
  expect(() => parseFormula(text)).toThrow(
    expect.objectContaining({ code: "bad-option", message: expect.stringMatching(message) }),
  );
});

test.each(["(", "-", "2^", "abs("])("%j repeated without end meets the nesting limit, not the stack's", (opening) => {
  expect(() => parseFormula(`${opening.repeat(50_000)}1`)).toThrow(/nested more than 256 deep/);
});

test("a long sum is no nesting", () => {
  expect(parseFormula(`${"x+".repeat(50_000)}y`)(1, 7, 0)).toBe(50_007);
});
