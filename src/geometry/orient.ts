/** Turns triangles so that the winding number is 1 inside the solid, whichever way the file has them. */
import { type Bvh, buildBvh } from "../../host/trees/bvh.js";
import { areaVector, buildDipoles, windingNumber } from "../../host/trees/winding.js";

export interface OrientedSurface {
  readonly triangles: Uint32Array;
  readonly bvh: Bvh;
  readonly dipoles: Float32Array;
}

/** The winding number is read beside up to this many triangles of each piece. */
const PROBES = 9;

/** `partner` pairs the edges of `input`, as `matchSides` gives it. */
export function orient(points: Float64Array, input: Uint32Array, partner: Int32Array): OrientedSurface {
  const triangles = input.slice();
  const pieces = agreeWithNeighbours(triangles, partner);
  const surface = withTree(points, triangles);
  const place = new Uint32Array(surface.bvh.source.length);
  for (let at = 0; at < place.length; at++) place[surface.bvh.source[at]] = at;
  // On a surface the winding number is 1/2, even on a cavity's; it is negative only where a piece is inside out.
  const backwards = pieces.filter((piece) => meanWinding(surface, piece, place) < 0);
  if (backwards.length === 0) return surface;
  for (const piece of backwards) for (const triangle of piece) flip(triangles, triangle);
  return withTree(points, triangles);
}

function withTree(points: Float64Array, triangles: Uint32Array): OrientedSurface {
  const bvh = buildBvh(points, triangles);
  return { triangles, bvh, dipoles: buildDipoles(bvh) };
}

/** Makes each connected piece face the way that most of it does, and gives the triangles of each piece. */
function agreeWithNeighbours(triangles: Uint32Array, partner: Int32Array): Uint32Array[] {
  const count = triangles.length / 3;
  const facing = new Int8Array(count);
  const order = new Uint32Array(count);
  const pieces: Uint32Array[] = [];
  for (let seed = 0, end = 0; seed < count; seed++) {
    if (facing[seed] !== 0) continue;
    const start = end;
    let vote = 0;
    facing[seed] = 1;
    order[end++] = seed;
    for (let at = start; at < end; at++) {
      const triangle = order[at];
      vote += facing[triangle];
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const other = Math.floor(partner[edge] / 3);
        if (other < 0 || facing[other] !== 0) continue;
        facing[other] = triangles[edge] === triangles[partner[edge]] ? -facing[triangle] : facing[triangle];
        order[end++] = other;
      }
    }
    for (let at = start; at < end; at++) if (facing[order[at]] !== (vote < 0 ? -1 : 1)) flip(triangles, order[at]);
    pieces.push(order.subarray(start, end));
  }
  return pieces;
}

function flip(triangles: Uint32Array, triangle: number): void {
  triangles.subarray(3 * triangle + 1, 3 * triangle + 3).reverse();
}

/** The sum of the winding numbers just before and behind some triangles of a piece, weighted by their areas. */
function meanWinding({ bvh, dipoles }: OrientedSurface, piece: Uint32Array, place: Uint32Array): number {
  const normal = new Float64Array(3);
  let sum = 0;
  for (let at = 0; at < piece.length; at += Math.ceil(piece.length / PROBES)) {
    const triangle = place[piece[at]];
    const area = areaVector(bvh.triangles, triangle, normal);
    if (area === 0) continue;
    for (const step of [-1e-3 / Math.sqrt(area), 1e-3 / Math.sqrt(area)]) {
      const [x, y, z] = [0, 1, 2].map((axis) => {
        const first = 9 * triangle + axis;
        return (bvh.triangles[first] + bvh.triangles[first + 3] + bvh.triangles[first + 6]) / 3 + step * normal[axis];
      });
      sum += area * windingNumber(bvh, dipoles, x, y, z);
    }
  }
  return sum;
}
