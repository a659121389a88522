import fc from "fast-check";
import { expect, test } from "vitest";
import { type Cells, cellCount, type ElementType, nodesPerCell, SHAPES } from "../../../host/base/shapes.js";
import { matchSides, OPEN, OVERSHARED } from "../../../host/base/sides.js";
import { grid } from "../../support/grids.js";

function bruteForce(blocks: Cells[]): number[] {
  const keys = blocks.flatMap((block) =>
    Array.from({ length: cellCount(block) }, (_, e) =>
      SHAPES[block.type].sides.map((side) => `${side.map((k) => block.nodes[e * nodesPerCell(block) + k]).sort()}`),
    ).flat(),
  );
  return keys.map((key, side) => {
    const others = keys.flatMap((other, i) => (other === key && i !== side ? [i] : []));
    return others.length > 1 ? OVERSHARED : (others[0] ?? OPEN);
  });
}

test("a 3 × 4 × 5 grid has 94 open faces", () => {
  const { blocks, points } = grid("hex", 3, 4, 5);
  expect(matchSides(blocks, points.length / 3).partner.filter((side) => side === OPEN)).toHaveLength(94);
});

test("any mix of types and orders agrees with brute force", () => {
  const types = fc.constantFrom(...(Object.keys(SHAPES) as ElementType[]));
  const block = fc.tuple(types, fc.constantFrom<1 | 2>(1, 2), fc.nat(12)).chain(([type, order, count]) => {
    const length = count * nodesPerCell({ type, order, nodes: new Uint32Array() });
    return fc.uint32Array({ max: 7, minLength: length, maxLength: length }).map((nodes) => ({ type, order, nodes }));
  });
  fc.assert(
    fc.property(fc.array(block, { maxLength: 6 }), (blocks) => {
      expect([...matchSides(blocks, 8).partner]).toEqual(bruteForce(blocks));
    }),
    { seed: 1 },
  );
});

test("a fan of 200,000 triangles about one vertex is matched in time", () => {
  const count = 200_000;
  const nodes = new Uint32Array(3 * count);
  for (let t = 0; t < count; t++) nodes.set([0, 1 + t, 1 + ((t + 1) % count)], 3 * t);
  const { partner } = matchSides([{ type: "tri", order: 1, nodes }], count + 1);
  expect(partner.filter((side) => side === OPEN).length).toBe(count);
  expect(partner[2]).toBe(3);
});
