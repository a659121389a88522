import { expect } from "vitest";
import { Task } from "../../host/base/task.js";
import { type Point, pointAt } from "../../src/geometry/planar/curve.js";
import type { PlanarGeometry } from "../../src/geometry/planar/drawing.js";
import { outlineOf } from "../../src/geometry/planar/mend.js";
import { type Outline, type Strand, VOID } from "../../src/geometry/planar/outline.js";
import { type ReadOptions, read } from "../../src/io/geometry-formats.js";

export const box = (x0: number, y0: number, x1: number, y1: number): Point[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

/** With `steps` chords for each curved span. */
export function pointsOf({ curve }: Strand, steps = 256): Point[] {
  const points = [pointAt(curve, 0)];
  for (let span = 0; span + 1 < curve.joints.length; span++) {
    const count = curve.joints[span + 1] - curve.joints[span] === 1 ? 1 : steps;
    for (let step = 1; step <= count; step++) points.push(pointAt(curve, span + step / count));
  }
  return points;
}

/** By the shoelace formula; of one region, or of all. */
export function areaOf({ strands, nodes: [x0, y0] }: Outline, region?: number): number {
  const counts = (side: number) => Number(region === undefined ? side !== VOID : side === region);
  let sum = 0;
  for (const strand of strands) {
    const points = pointsOf(strand);
    const sign = counts(strand.left) - counts(strand.right);
    for (let at = 1; at < points.length; at++) {
      sum += sign * ((points[at - 1][0] - x0) * (points[at][1] - y0) - (points[at - 1][1] - y0) * (points[at][0] - x0));
    }
  }
  return sum / 2;
}

export function boundsOf({ strands }: Outline): number[] {
  const points = strands.flatMap((strand) => pointsOf(strand));
  return [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => points.reduce((most, point) => pick(most, point[axis]), points[0][axis])),
  );
}

export const namesOf = ({ strands }: Outline): string[] => [...new Set(strands.map(({ name }) => name))].sort();

/** Strands end at their nodes, each region's boundary closes, and no two chords cross. */
export function expectSound(outline: Outline, steps = 48): void {
  const { strands, nodes } = outline;
  const balance = new Map<string, number>();
  const add = (key: string, count: number) => balance.set(key, (balance.get(key) ?? 0) + count);
  const chords = strands.flatMap((strand) => {
    const { from, to, left, right } = strand;
    const points = pointsOf(strand, steps);
    expect([points[0], points.at(-1)]).toEqual([from, to].map((node) => [nodes[2 * node], nodes[2 * node + 1]]));
    expect([left, right]).not.toEqual([VOID, VOID]);
    for (const [region, sign] of [
      [left, 1],
      [right, -1],
    ]) {
      add(`${from} ${region}`, sign);
      add(`${to} ${region}`, -sign);
    }
    return points.slice(1).map((point, at) => (points[at][0] < point[0] ? [points[at], point] : [point, points[at]]));
  });
  expect([...balance].filter(([, count]) => count !== 0)).toEqual([]);
  const side = (a: Point, b: Point, c: Point) =>
    Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  chords.sort(([a], [b]) => a[0] - b[0]);
  for (const [at, [a, b]] of chords.entries()) {
    if (a[0] === b[0] && a[1] === b[1]) expect.fail(`a span at ${a} has no length`);
    for (let other = at + 1; other < chords.length && chords[other][0][0] <= b[0]; other++) {
      const [c, d] = chords[other];
      if (Math.min(c[1], d[1]) > Math.max(a[1], b[1]) || Math.max(c[1], d[1]) < Math.min(a[1], b[1])) continue;
      // Chords of curves that leave a node on one tangent may cross, at an angle as small as their steps.
      const sine = Math.sin(Math.atan2(b[1] - a[1], b[0] - a[0]) - Math.atan2(d[1] - c[1], d[0] - c[0]));
      if (Math.abs(sine) > 4 / steps && side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0)
        expect.fail(`strands cross near ${a}`);
    }
  }
}

export async function mended(geometry: PlanarGeometry): Promise<Outline & { area: number; warnings: string[] }> {
  const task = new Task();
  const outline = await outlineOf(geometry, task);
  expectSound(outline);
  return { ...outline, area: areaOf(outline), warnings: task.warnings };
}

export async function readDrawing(contents: string | Uint8Array, options: ReadOptions): Promise<PlanarGeometry> {
  const geometry = await read(typeof contents === "string" ? new TextEncoder().encode(contents) : contents, options);
  if (geometry.kind !== "planar") throw new Error(`${options.name} was read as a ${geometry.kind}`);
  return geometry;
}
