import type { Mesh } from "../../src/model/mesh.js";

type XY = [number, number];

/** The corners of each linear triangle or quad. */
export function cellsOf({ points, blocks }: Mesh): XY[][] {
  return blocks.flatMap(({ type, nodes }) => {
    const count = type === "tri" ? 3 : 4;
    return Array.from({ length: nodes.length / count }, (_, cell) =>
      Array.from(
        nodes.subarray(count * cell, count * cell + count),
        (node): XY => [points[3 * node], points[3 * node + 1]],
      ),
    );
  });
}

/** All angles of a valid mesh, in degrees, least first. */
export function sortedAngles(mesh: Mesh): Float64Array {
  const angles = cellsOf(mesh).flatMap((cell) =>
    cell.map(([x, y], at) => {
      const [[ax, ay], [bx, by]] = [cell[(at + 1) % cell.length], cell.at(at - 1) as XY];
      const [ux, uy, vx, vy] = [ax - x, ay - y, bx - x, by - y];
      return (Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) * 180) / Math.PI;
    }),
  );
  return Float64Array.from(angles).sort();
}

/** The middle and the length of each side of each cell. */
export function sidesOfCells(mesh: Mesh): { x: number; y: number; length: number }[] {
  return cellsOf(mesh).flatMap((cell) =>
    cell.map(([x, y], at) => {
      const [nextX, nextY] = cell[(at + 1) % cell.length];
      return { x: (x + nextX) / 2, y: (y + nextY) / 2, length: Math.hypot(nextX - x, nextY - y) };
    }),
  );
}
