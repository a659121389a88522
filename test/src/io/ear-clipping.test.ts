import fc from "fast-check";
import { expect, test } from "vitest";
import { clipEars } from "../../../src/io/ear-clipping.js";

type Point = readonly [number, number];

/** By the shoelace formula: positive when anticlockwise. */
function area(outline: readonly Point[]): number {
  const next = (at: number) => outline[(at + 1) % outline.length];
  return outline.reduce((sum, [x, y], at) => sum + x * next(at)[1] - y * next(at)[0], 0) / 2;
}

/** The signed area of each triangle, when the outline is split in the plane across `axis`. */
function clippedAreas(outline: readonly Point[], axis = 2): number[] {
  const points = Float64Array.from(outline.flatMap((point) => [...point.slice(0, axis), 5, ...point.slice(axis)]));
  const areas: number[] = [];
  clipEars(points, Uint32Array.from(outline.keys()), (...corners) => {
    areas.push(area(corners.map((corner) => outline[corner])));
  });
  return areas;
}

test("a concave polygon is covered once, in any plane and either direction", () => {
  const radii = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 4, maxLength: 40 });
  const property = fc.property(radii, fc.nat(2), fc.constantFrom(1, -1), (lengths, axis, turn) => {
    const step = (turn * 2 * Math.PI) / lengths.length;
    const star = lengths.map((radius, at): Point => [radius * Math.cos(at * step), radius * Math.sin(at * step)]);
    const areas = clippedAreas(star, axis);
    expect(areas).toHaveLength(star.length - 2);
    expect(areas.reduce((sum, part) => sum + Math.abs(part), 0)).toBeCloseTo(turn * area(star), 6);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a hole that the outline reaches by a bridge stays open", () => {
  const frame = "00 30 33 03 00 11 12 22 21 11".split(" ").map(([x, y]): Point => [Number(x), Number(y)]);
  expect(clippedAreas(frame).reduce((sum, part) => sum + Math.abs(part), 0)).toBe(8);
});
