import { expect, test } from "vitest";
import { check } from "../../../src/quality/check.js";
import { grid, joined, moved } from "../../support/grids.js";

/** A block of 2 × 2 × 2 unit cubes, and a copy of it further along x. */
function pair(type, shift) {
  const first = grid(type, 2);
  return joined([first, moved(first, (x, y, z) => [x + shift, y + 0.3, z + 0.2])], false);
}

test.each(["hex", "tet"])(
  "two blocks of %s that pass through each other are invalid, and two apart are not",
  async (type) => {
    expect((await check(pair(type, 1.95))).faults.map(({ kind }) => kind)).toEqual(["overlap"]);
    expect((await check(pair(type, 2.01))).faults).toEqual([]);
  },
);
