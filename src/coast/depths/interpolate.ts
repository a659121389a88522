/** Values between and beyond the measured ones. Where there is no data, the nearest value holds. */
import { extended } from "../../../host/base/arrays.js";
import { turn } from "../../../host/base/predicates.js";
import { delaunay } from "../../../host/recovery/delaunay.js";
import { locate } from "../../../host/recovery/walk.js";
import { type Bounds, boundsOf } from "../../../host/trees/hilbert.js";
import { shareAlong } from "../../geometry/planar/bezier.js";
import type { Depths, Grid, Soundings } from "./depths.js";

export type Sampler = (x: number, y: number) => number;

export function extentOf(depths: Depths): Bounds {
  if (depths.kind === "soundings") return boundsOf(depths.xy);
  const [x0, x1, y0, y1] = [depths.xs, depths.ys].flatMap((along) => {
    const last = along.length - 1;
    const margin = (along[last] - along[0]) / (2 * last || 1);
    return [along[0] - margin, along[last] + margin];
  });
  return [x0, y0, x1, y1];
}

export function interpolant(depths: Depths): Sampler {
  return depths.kind === "grid" ? bilinear(depths) : overTriangles(depths);
}

function bilinear({ xs, ys, values: given }: Grid): Sampler {
  const values = given.includes(Number.NaN) ? filled(given, xs.length) : given;
  const [right, up] = [xs.length > 1 ? 1 : 0, ys.length > 1 ? xs.length : 0];
  return (x, y) => {
    const column = intervalOf(xs, x);
    const row = intervalOf(ys, y);
    const u = right && Math.max(0, Math.min(1, (x - xs[column]) / (xs[column + 1] - xs[column])));
    const v = up && Math.max(0, Math.min(1, (y - ys[row]) / (ys[row + 1] - ys[row])));
    const at = row * xs.length + column;
    return (
      (1 - v) * ((1 - u) * values[at] + u * values[at + right]) +
      v * ((1 - u) * values[at + up] + u * values[at + up + right])
    );
  };
}

function intervalOf(along: Float64Array, value: number): number {
  const last = along.length - 1;
  const guess = Math.floor((last * (value - along[0])) / (along[last] - along[0]));
  if (guess >= 0 && guess < last && along[guess] <= value && value <= along[guess + 1]) return guess;
  let low = 0;
  for (let high = last; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (along[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Spreads the values into the cells without data, a step at a time. */
function filled(given: Float32Array, columns: number): Float32Array {
  const values = given.slice();
  const queue = new Uint32Array(values.length);
  let length = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) queue[length++] = at;
  const spread = (from: number, to: number) => {
    if (to < 0 || !Number.isNaN(values[to])) return;
    values[to] = values[from];
    queue[length++] = to;
  };
  for (let next = 0; next < length; next++) {
    const at = queue[next];
    if (at % columns > 0) spread(at, at - 1);
    if (at % columns < columns - 1) spread(at, at + 1);
    spread(at, at - columns);
    spread(at, at + columns);
  }
  return values;
}

/** In extents of the points. A nearer frame would take the flat triangles along their hull. */
const FRAME_DISTANCE = 30;

/** Linear on the Delaunay triangles. Each walk starts from a triangle that a coarse grid remembers. */
function overTriangles({ xy: points, values }: Soundings): Sampler {
  const [x0, y0, x1, y1] = boundsOf(points);
  const far = FRAME_DISTANCE * (Math.max(x1 - x0, y1 - y0) || 1);
  const framed = extended(points, points.length + 8);
  framed.set([x0 - far, y0 - far, x1 + far, y0 - far, x1 + far, y1 + far, x0 - far, y1 + far], points.length);
  const { mesh, vertexOf } = delaunay(framed);
  const { xy, corners } = mesh;
  const side = Math.ceil(Math.sqrt(values.length / 4));
  const along = (value: number, low: number, high: number) =>
    Math.min(side - 1, Math.floor((side * (value - low)) / (high - low || 1)));
  const cellOf = (x: number, y: number) => along(y, y0, y1) * side + along(x, x0, x1);
  const starts = new Int32Array(side * side).fill(-1);
  for (const vertex of vertexOf.subarray(0, values.length))
    starts[cellOf(xy[2 * vertex], xy[2 * vertex + 1])] = mesh.leaving[vertex];
  for (let cell = 0; cell < starts.length; cell++) if (starts[cell] < 0) starts[cell] = starts[cell - 1] ?? 0;
  return (anyX, anyY) => {
    const x = Math.max(x0, Math.min(x1, anyX));
    const y = Math.max(y0, Math.min(y1, anyY));
    const edge = locate(mesh, x, y, starts[cellOf(x, y)]);
    const first = edge - (edge % 3);
    const real = [corners[first], corners[first + 1], corners[first + 2]].filter((vertex) => vertex < values.length);
    const [a, b = a, c] = real;
    if (c === undefined) {
      const share = shareAlong(x, y, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
      return values[a] + share * (values[b] - values[a]);
    }
    const weight = (from: number, to: number) => turn(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], x, y);
    const [wa, wb, wc] = [weight(b, c), weight(c, a), weight(a, b)];
    return (wa * values[a] + wb * values[b] + wc * values[c]) / (wa + wb + wc);
  };
}
