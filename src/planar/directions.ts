/**
 * Cross and asterisk fields on a base mesh. A set of n even directions is the complex number exp(i n θ). It follows the
 * boundary, is harmonic inside (Remacle et al., 2013), and then relaxes at unit length, which is the limit of the
 * Ginzburg-Landau energy (Beaufort et al., 2017).
 */
import { bucketsOf } from "../../host/base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../../host/base/half-edges.js";
import type { Task } from "../../host/base/task.js";
import type { Triangulation } from "../../host/recovery/triangulation.js";
import { VOID } from "../geometry/planar/outline.js";
import type { Canvas } from "./model.js";
import { stretched } from "./spacing/track.js";

const MOST_STEPS = 200;
/** As a share of the first squared residual. */
const SETTLED = 1e-7;
const RELAXING_SWEEPS = 20;
/** Cotangent weights are kept between these, so that slivers do not spoil the convergence. */
const WEIGHTS = [0.02, 8];

/** The weights from each vertex to its neighbours. Those on the boundary have none. */
interface Links {
  readonly starts: Uint32Array;
  readonly others: Uint32Array;
  readonly weights: Float64Array;
}

export class Directions {
  private constructor(
    readonly base: Triangulation,
    readonly count: 4 | 6,
    private readonly parts: readonly Float64Array[],
  ) {}

  static async on(base: Triangulation, canvas: Canvas, count: 4 | 6, task: Task): Promise<Directions> {
    const parts = boundaryValues(base.pointCount, canvas, count);
    const links = linksOf(base, canvas.boundary.xy.length / 2);
    for (const part of parts) await makeHarmonic(part, links, task);
    for (let sweep = 0; sweep < RELAXING_SWEEPS; sweep++) relax(parts, links, sweep === 0);
    return new Directions(base, count, parts);
  }

  /** One of the directions, in the stretched frame, at a point of the base triangle that has this edge. */
  angleAt(edge: number, x: number, y: number): number {
    const { base, parts } = this;
    let real = 0;
    let imaginary = 0;
    for (let side = edge, done = 0; done < 3; done++, side = nextEdge(side)) {
      const share = base.side(side, x, y);
      real += share * parts[0][base.corners[previousEdge(side)]];
      imaginary += share * parts[1][base.corners[previousEdge(side)]];
    }
    return Math.atan2(imaginary, real) / this.count;
  }
}

/** At a corner whose sides disagree the value is short, and so counts for little. */
function boundaryValues(pointCount: number, { boundary, chart }: Canvas, count: number): Float64Array[] {
  const { xy, edges } = boundary;
  const parts = [new Float64Array(pointCount), new Float64Array(pointCount)];
  for (let end = 0; end < edges.length; end++) {
    const [from, to] = [2 * edges[end], 2 * edges[end ^ 1]];
    const [dx, dy] = stretched(chart.stretch?.(xy[from], xy[from + 1]), xy[to] - xy[from], xy[to + 1] - xy[from + 1]);
    parts[0][edges[end]] += Math.cos(count * Math.atan2(dy, dx)) / 2;
    parts[1][edges[end]] += Math.sin(count * Math.atan2(dy, dx)) / 2;
  }
  return parts;
}

function linksOf(mesh: Triangulation, firstInner: number): Links {
  const { xy, corners, twins, regions } = mesh;
  const owners = Uint32Array.from(corners.subarray(0, mesh.edgeCount), (vertex, edge) =>
    vertex < firstInner || regions[triangleOf(edge)] === VOID ? mesh.pointCount : vertex,
  );
  const { starts, items } = bucketsOf(owners, mesh.pointCount);
  function cotangent(edge: number): number {
    const [a, b, apex] = [corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]];
    const along = (xy[2 * a] - xy[2 * apex]) * (xy[2 * b] - xy[2 * apex]);
    return (along + (xy[2 * a + 1] - xy[2 * apex + 1]) * (xy[2 * b + 1] - xy[2 * apex + 1])) / mesh.turn(a, b, apex);
  }
  const weightOf = (edge: number) =>
    Math.max(WEIGHTS[0], Math.min(WEIGHTS[1], cotangent(edge) + cotangent(twins[edge])));
  return { starts, others: items.map((edge) => corners[nextEdge(edge)]), weights: Float64Array.from(items, weightOf) };
}

/** By conjugate gradients. */
async function makeHarmonic(values: Float64Array, { starts, others, weights }: Links, task: Task): Promise<void> {
  const image = new Float64Array(values.length);
  /** Sets `image` to the Laplacian of a vector, and gives their product. */
  function apply(vector: Float64Array): number {
    let product = 0;
    for (let vertex = 0; vertex < vector.length; vertex++) {
      let sum = 0;
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++)
        sum += weights[at] * (vector[vertex] - vector[others[at]]);
      image[vertex] = sum;
      product += sum * vector[vertex];
    }
    return product;
  }
  apply(values);
  const residual = image.map((value) => -value);
  const way = residual.slice();
  let squares = residual.reduce((sum, value) => sum + value * value, 0);
  const enough = SETTLED * squares;
  for (let step = 0; step < MOST_STEPS && squares > enough; step++) {
    const length = squares / apply(way);
    const before = squares;
    squares = 0;
    for (let vertex = 0; vertex < values.length; vertex++) {
      values[vertex] += length * way[vertex];
      residual[vertex] -= length * image[vertex];
      squares += residual[vertex] * residual[vertex];
    }
    for (let vertex = 0; vertex < values.length; vertex++)
      way[vertex] = residual[vertex] + (squares / before) * way[vertex];
    await task.pause();
  }
}

/** Brings each inner value to unit length, after averaging its neighbours unless `onlyLength`. */
function relax(
  [real, imaginary]: readonly Float64Array[],
  { starts, others, weights }: Links,
  onlyLength: boolean,
): void {
  for (let vertex = 0; vertex < real.length; vertex++) {
    if (starts[vertex] === starts[vertex + 1]) continue;
    let x = onlyLength ? real[vertex] : 0;
    let y = onlyLength ? imaginary[vertex] : 0;
    for (let at = starts[vertex]; at < starts[vertex + 1] && !onlyLength; at++) {
      x += weights[at] * real[others[at]];
      y += weights[at] * imaginary[others[at]];
    }
    const length = Math.sqrt(x * x + y * y) || 1;
    real[vertex] = x / length;
    imaginary[vertex] = y / length;
  }
}
