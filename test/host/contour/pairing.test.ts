import { expect, test } from "vitest";
import { pairSamples } from "../../../host/contour/pairing.js";

/** A sample at x, y whose line runs towards another point. */
function aimed(x: number, y: number, towardsX: number, towardsY: number) {
  const length = Math.hypot(towardsX - x, towardsY - y);
  return { x, y, dx: (towardsX - x) / length, dy: (towardsY - y) / length };
}

const paired = (...samples: ReturnType<typeof aimed>[]) =>
  pairSamples(samples)
    .map((pair) => pair.sort().join(""))
    .sort();

test("a thin wall that crosses the face from corner to corner stays whole", () => {
  const wall = [aimed(0, 0.1, 0.9, 1), aimed(0.1, 0, 1, 0.9), aimed(1, 0.9, 0.1, 0), aimed(0.9, 1, 0, 0.1)];
  expect(paired(...wall)).toEqual(["03", "12"]);
});

test("the same samples are two wedges if their lines meet that way", () => {
  const tips = [aimed(0, 0.1, 0.3, 0.3), aimed(0.1, 0, 0.3, 0.3), aimed(1, 0.9, 0.7, 0.7), aimed(0.9, 1, 0.7, 0.7)];
  expect(paired(...tips)).toEqual(["01", "23"]);
});

test("where no lines meet, the surfaces are kept as far apart as they can be", () => {
  const upright = (x: number, y: number) => aimed(x, y, x, 0.5);
  const [a, b, c, d] = [upright(0.1, 0), upright(0.2, 0), upright(0.9, 1), upright(0.8, 1)];
  expect(paired(a, b, c, d)).toEqual(["01", "23"]);
  expect(paired(b, c, d, a)).toEqual(["03", "12"]);
});
