/** The overlay grid (Schneiders): whole cells inside the part, and one sheet of hexes between them and the surface. */
import { extended, gather, greatest, indicesWhere, marked } from "../../host/base/arrays.js";
import { compact } from "../../host/base/compact.js";
import { CUBE_FACES } from "../../host/base/cube.js";
import { minus, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn } from "../../host/kernels/distance.js";
import { SLIDES } from "../../host/kernels/workpiece.js";
import { Core } from "../../host/templates/core.js";
import type { Draft, Sides } from "../../host/templates/draft.js";
import { type HexGrid, hexCentres } from "../../host/templates/grid.js";
import { pillow, shrunkPoints } from "../../host/templates/pillow.js";
import { type Solid, signedDistances } from "../geometry/solid.js";
import type { Heights, Plan } from "./methods.js";
import { removeSpareHandles } from "./sharp/handles.js";

/** A cell's centre must be this share of its size from the surface, which leaves room for the sheet. */
const ROOM = 0.15;
/** With a sheet on each side, this only settles centres that lie on a flat face. */
const TIE = 1e-3;
/** A bump or a pit goes if it is less than this share of a size from the surface, for each exposed side past three. */
const TENSION = 0.2;
const BATCH = 1 << 13;

export async function planOverlay(grid: HexGrid, solid: Solid, sides: Sides, job: Job, amend?: Heights): Promise<Plan> {
  const { depths, sizes, stretch } = grid;
  const band = indicesWhere(depths.length, (hex) => depths[hex] === 0);
  const centres = hexCentres(grid.points, grid.hexes, band);
  const samples = await signedDistances(solid, centres, 1.1 * greatest(sizes) * (stretch?.widest ?? 1), job);
  const distances = distancesIn(samples).map((distance, at) => {
    if (!stretch) return distance;
    const centre = vectorAt(centres, at);
    return distance / stretch.widthAlong(centre, minus(vectorAt(samples.subarray(4 * at), 0), centre));
  });
  const room = sides[0] && sides[1] ? TIE : sides[1] ? ROOM : -ROOM;
  const heights = new Float32Array(band.length).map((_, at) => distances[at] / sizes[band[at]] + room);
  await job.inBatches(amend ? band.length : 0, BATCH, (from, to) => {
    for (let at = from; amend && at < to; at++) {
      const plain = heights[at];
      heights[at] = amend(vectorAt(centres, at), sizes[band[at]], plain);
      if (heights[at] !== plain) distances[at] = heights[at] * sizes[band[at]];
    }
  });
  const core = new Core(gather(grid.hexes, 8, band), grid.locks.length, heights);
  core.makeManifold();
  // At a crease, a bump is the crease itself.
  if (!solid.features) core.smooth(TENSION);
  else if (solid.topology) await removeSpareHandles(core, solid.topology, job);
  await job.pause();

  const inside = insideOf(depths, core.kept);
  const boundary = core.boundary();
  const insideCount = marked(inside).length;
  const counts = [depths.length - insideCount + boundary.length, insideCount + boundary.length];

  /** Each boundary point starts at the mean of the places where the surface parts the centres around it. */
  function placeBoundary({ points, freedom }: Draft): void {
    const weights = new Uint16Array(freedom.length);
    for (const side of boundary) {
      const [inner, outer] = [(side / 6) | 0, (core.partner[side] / 6) | 0];
      const share = distances[inner] / (distances[inner] - distances[outer]);
      const t = Number.isNaN(share) ? 0.5 : Math.max(0.1, Math.min(1.2, share));
      for (const vertex of CUBE_FACES[side % 6]) {
        const point = grid.hexes[8 * band[inner] + vertex];
        freedom[point] = SLIDES;
        weights[point]++;
        for (let axis = 0; axis < 3; axis++) {
          const crossing = (1 - t) * centres[3 * inner + axis] + t * centres[3 * outer + axis];
          points[3 * point + axis] += (crossing - points[3 * point + axis]) / weights[point];
        }
      }
    }
  }

  return {
    count: (sides[0] ? counts[0] : 0) + (sides[1] ? counts[1] : 0),
    async draft() {
      const wrapped = wrap(grid, inside, sides);
      placeBoundary(wrapped);
      const used = compact(wrapped.hexes, wrapped.freedom.length);
      return { ...wrapped, points: gather(wrapped.points, 3, used), freedom: gather(wrapped.freedom, 1, used) };
    },
  };
}

/** One a hex: 1 if it is inside. `kept` says so for those of the band, in order. */
function insideOf(depths: Int8Array, kept: Uint8Array): Uint8Array {
  const inside = new Uint8Array(depths.length);
  for (let hex = 0, next = 0; hex < depths.length; hex++)
    inside[hex] = depths[hex] === 0 ? kept[next++] : +(depths[hex] < 0);
  return inside;
}

/** The hexes of the wanted sides, each side with its own sheet. The grid's points keep their numbers. */
function wrap(grid: HexGrid, inside: Uint8Array, sides: Sides): Draft {
  let { points, hexes } = grid;
  let labels = inside;
  const isOn = (side: number) => (side === 1 ? labels : labels.map((label) => 1 - label));
  for (const side of [0, 1].filter((label) => sides[label])) {
    const sheet = pillow(hexes, points.length / 3, isOn(side));
    points = shrunkPoints(points, hexes, sheet);
    hexes = sheet.hexes;
    labels = extended(labels, hexes.length / 8).fill(side, labels.length);
  }
  const [outer, inner] = [0, 1].map((side) => (sides[side] ? marked(isOn(side)) : new Uint32Array()));
  const order = extended(outer, outer.length + inner.length);
  order.set(inner, outer.length);
  const freedom = extended(grid.locks, points.length / 3);
  return { points, hexes: gather(hexes, 8, order), outsideCount: outer.length, freedom };
}
