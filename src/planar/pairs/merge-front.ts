/** Quads from triangles, merged at a front whose loops all stay even (Lau, Lo and Lee, 1997). */
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { angleAt, DEGREE } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import type { Canvas, Tiling } from "../model.js";
import { frontalTiler } from "../triangles/frontal.js";
import { inLayers } from "./layers.js";
import { Pairing } from "./pairing.js";
import { Pockets } from "./pockets.js";
import { walkSingles } from "./walk.js";

/** Of two triangles with a wider angle together at a boundary node, one is split; and past the second, both. */
const WIDE = 135 * DEGREE;
const VERY_WIDE = 225 * DEGREE;

export async function mergeFront(canvas: Canvas, job: Job): Promise<Tiling> {
  const pairing = new Pairing(await frontalTiler(canvas, job));
  splitWidePairs(pairing.mesh);
  const pockets = new Pockets(pairing.mesh);
  const firstAdded = pairing.mesh.pointCount;
  await inLayers(
    pairing,
    (base) => merge(pairing, pockets, base, firstAdded),
    () => false,
    job,
  );
  const stuck = pairing.singleCount();
  if (stuck > 0) job.warn(`merge-front: the front left ${stuck} triangles, which were walked together into quads`);
  await walkSingles(pairing, job);
  return pairing.quads();
}

/** Forestalls the quads that would have a wide angle at the boundary, where no smoothing helps. */
function splitWidePairs(mesh: Triangulation): void {
  const angleOf = (edge: number) =>
    angleAt(mesh.xy, mesh.corners[edge], mesh.corners[nextEdge(edge)], mesh.corners[previousEdge(edge)]);
  const halved = new Set<number>();
  for (let start = 0; start < mesh.edgeCount; start++) {
    if (!mesh.fixed[start]) continue;
    for (let spoke = start; !mesh.fixed[previousEdge(spoke)]; spoke = mesh.around(spoke)) {
      const pair = [spoke, mesh.around(spoke)].sort((a, b) => angleOf(b) - angleOf(a));
      const together = angleOf(pair[0]) + angleOf(pair[1]);
      for (const wide of pair.slice(0, Number(together > WIDE) + Number(together > VERY_WIDE))) {
        const far = nextEdge(wide);
        if (!mesh.fixed[far]) halved.add(Math.min(far, mesh.twins[far]));
      }
    }
  }
  // A split renumbers the edges beside it.
  const ends = [...halved].map((edge) => [mesh.corners[edge], mesh.corners[nextEdge(edge)]]);
  for (const [a, b] of ends) {
    const edge = mesh.edgeBetween(a, b);
    if (edge !== NONE) mesh.splitEdge(edge, addCentre(mesh, [a, b]));
  }
}

function addCentre(mesh: Triangulation, nodes: readonly number[]): number {
  const mean = (axis: number) => nodes.reduce((sum, node) => sum + mesh.xy[2 * node + axis], 0) / nodes.length;
  return mesh.addPoint(mean(0), mean(1));
}

/** Takes the squarer of the feasible neighbours. If neither is, one is cut in three at its centroid to make it so. */
function merge(pairing: Pairing, pockets: Pockets, base: number, firstAdded: number): number {
  const { mesh } = pairing;
  const choices = [nextEdge(base), previousEdge(base)].filter((edge) => pairing.isOpen(edge));
  choices.sort((a, b) => pairing.skewAround(a).most - pairing.skewAround(b).most);
  let diagonal = choices.find((edge) => pockets.allows(pairing.sidesAround(edge)));
  if (diagonal === undefined) {
    diagonal = choices.find((edge) => pockets.allows([nextEdge(edge), previousEdge(edge)]));
    if (diagonal === undefined) return NONE;
    const first = 3 * triangleOf(mesh.twins[diagonal]);
    const nodes = [...mesh.corners.subarray(first, first + 3)];
    if (nodes.some((node) => node >= firstAdded)) return NONE;
    const centre = addCentre(mesh, nodes);
    mesh.splitTriangle(mesh.twins[diagonal], centre);
    pockets.afterSplit(centre);
  }
  pairing.join(diagonal);
  for (const side of pairing.sidesAround(diagonal)) pockets.add(side);
  return diagonal;
}
