/** Moves the nodes of the triangles that curvature or a pinned node has taken outside the bounds. */
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { distance } from "../../../host/base/plane.js";
import type { Task } from "../../../host/base/task.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { pointAt } from "../../geometry/planar/curve.js";
import { type Outline, VOID } from "../../geometry/planar/outline.js";
import { LEAST_ANGLE, leastAngle } from "./bounds.js";
import type { Division } from "./division.js";

const MOST_SWEEPS = 6;
/** The steps that are tried in turn, as shares of the shortest edge at a node. */
const STEPS = [0.3, 0.3, 0.15, 0.15, 0.07, 0.03];
const DIRECTIONS = 8;
const BATCH = 64;

/** Gives the first edge of each triangle that is still outside the bounds. */
export async function mend(division: Division, outline: Outline, task: Task): Promise<number[]> {
  const { mesh, isLoose } = division;
  let faulty = faultsOf(mesh);
  for (let sweep = 0; sweep < MOST_SWEEPS && faulty.length > 0; sweep++) {
    const nodes = [...new Set(faulty.flatMap((first) => [...mesh.corners.subarray(first, first + 3)]))];
    await task.inBatches(nodes.length, BATCH, (from, to) => {
      for (const node of nodes.slice(from, to)) {
        const spokes = mesh.spokesOf(node);
        if (node >= isLoose.length) shift(mesh, spokes);
        else if (isLoose[node]) slide(division, outline, spokes);
        mesh.relax([...spokes, ...spokes.map(nextEdge)]);
      }
    });
    faulty = faultsOf(mesh);
  }
  return faulty;
}

function faultsOf(mesh: Triangulation): number[] {
  const faulty: number[] = [];
  for (let first = 0; first < mesh.edgeCount; first += 3) {
    if (mesh.regions[triangleOf(first)] !== VOID && leastAngle(mesh, first) < LEAST_ANGLE) faulty.push(first);
  }
  return faulty;
}

/** Moves the node at the start of the spokes if that raises the least angle round it, and folds nothing. */
function tryPlace(mesh: Triangulation, spokes: readonly number[], x: number, y: number): boolean {
  const { xy, corners, regions } = mesh;
  if (spokes.some((spoke) => mesh.side(nextEdge(spoke), x, y) <= 0)) return false;
  const least = () =>
    spokes.reduce(
      (low, spoke) => (regions[triangleOf(spoke)] === VOID ? low : Math.min(low, leastAngle(mesh, spoke))),
      Math.PI,
    );
  const at = 2 * corners[spokes[0]];
  const [old, before] = [[xy[at], xy[at + 1]], least()];
  xy.set([x, y], at);
  if (least() > before) return true;
  xy.set(old, at);
  return false;
}

function shift(mesh: Triangulation, spokes: readonly number[]): void {
  const { xy, corners } = mesh;
  const node = corners[spokes[0]];
  const shortest = spokes.reduce(
    (low, spoke) => Math.min(low, distance(xy, node, corners[previousEdge(spoke)])),
    Infinity,
  );
  for (const step of STEPS) {
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      const [angle, length] = [(2 * Math.PI * direction) / DIRECTIONS, step * shortest];
      tryPlace(mesh, spokes, xy[2 * node] + length * Math.cos(angle), xy[2 * node + 1] + length * Math.sin(angle));
    }
  }
}

function slide({ mesh, boundary }: Division, outline: Outline, spokes: readonly number[]): void {
  const { parameters } = boundary;
  const ahead = spokes.reduce((last, spoke) => Math.max(last, mesh.fixed[spoke]), 0) - 1;
  const { curve } = outline.strands[boundary.strands[ahead]];
  for (const step of STEPS) {
    for (const end of [2 * ahead - 2, 2 * ahead + 1]) {
      const parameter = parameters[2 * ahead] + step * (parameters[end] - parameters[2 * ahead]);
      const place = pointAt(curve, parameter);
      if (!tryPlace(mesh, spokes, ...place)) continue;
      parameters.fill(parameter, 2 * ahead - 1, 2 * ahead + 1);
      boundary.xy.set(place, 2 * boundary.edges[2 * ahead]);
    }
  }
}
