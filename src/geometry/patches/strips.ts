/** Cylinders that run smoothly into other faces, as fillets and the ends of slots do. CAD programs write them as strips. */
import type { Task } from "../../../host/base/task.js";
import { cross, dot, norm, unit } from "../../../host/base/vectors.js";
import type { Facets } from "./facets.js";
import { type Cylinder, errorOf, fitCylinder } from "./fit.js";

export interface Strips {
  readonly cylinder: Cylinder;
  readonly facets: readonly number[];
  readonly area: number;
}

/** Arcs of about 30° and 65°; see `CylinderFit`. */
const LEAST_SPREAD = 0.02;
const LEAST_OF_THREE = 0.1;
const BATCH = 1024;
/** A normal may have this much of the axis. */
const TILT = 0.02;
/** Three facets that start a cylinder are within this ratio in area. */
const ALIKE = 10;
/** A cylinder is a ring of a torus if this share of its border runs into like ones about other axes. */
const RING_SHARE = 0.3;
/** A cylinder with less than this share of the whole area must have the second of its border at creases and large facets. */
const SURE = 5e-3;
const FIRM_SHARE = 0.5;

/** Any two facets lie on a cylinder, and so do the three of a symmetric roof. */
export function turnsEnough(spread: number, facets: number): boolean {
  return facets > 2 && spread > (facets > 3 ? LEAST_SPREAD : LEAST_OF_THREE);
}

/** The vertices of a strip lie on its cylinder, but for the file's rounding. */
function toleranceOf({ radius }: Cylinder): number {
  return Math.min(1e-3 * radius, 2e-4) + 2e-5;
}

/** Facets that are `taken` already are left out. */
export async function findStrips(facets: Facets, taken: Uint8Array, task: Task): Promise<Strips[]> {
  const tried = taken.slice();
  const owner = new Int32Array(taken.length).fill(-1);
  const found: Strips[] = [];
  for (let facet = 0; facet < tried.length; facet++) {
    if (facet % BATCH === 0) await task.pause();
    const start = tried[facet] ? undefined : startAt(facets, facet);
    if (!start || start.some((each) => tried[each])) continue;
    const grown = grow(facets, start, (other) => owner[other] < 0);
    if (!grown) continue;
    for (const each of grown.facets) tried[each] = 1;
    if (!turnsEnough(grown.spread, grown.facets.length)) continue;
    for (const each of grown.facets) owner[each] = found.length;
    found.push(grown);
  }
  const ownerOf = (facet: number) => found[owner[facet]];
  return found.filter((strips) => standsOut(facets, strips, ownerOf));
}

/** A facet and those across its two longest smooth edges, if they turn about one axis. */
function startAt(facets: Facets, facet: number): number[] | undefined {
  const shared = new Map<number, number>();
  facets.eachBorder(facet, (other, length) => {
    if (other >= 0) shared.set(other, (shared.get(other) ?? 0) + length);
  });
  const isAlike = (other: number) => Math.abs(Math.log(facets.areas[other] / facets.areas[facet])) < Math.log(ALIKE);
  const [one, other] = [...shared].sort((a, b) => b[1] - a[1]).map(([neighbour]) => neighbour);
  if (other === undefined || !isAlike(one) || !isAlike(other)) return undefined;
  const axis = unit(cross(facets.normal(one), facets.normal(facet)));
  const turn = unit(cross(facets.normal(facet), facets.normal(other)));
  return dot(axis, turn) > 1 - TILT ? [one, facet, other] : undefined;
}

/** A few narrow facets say little of the radius, so it is fitted again each time that their number has doubled. */
function grow(facets: Facets, start: readonly number[], isFree: (facet: number) => boolean) {
  const { edges } = facets;
  const members = new Set(start);
  const refit = () =>
    fitCylinder(
      edges,
      [...members].flatMap((facet) => [...facets.members(facet)]),
    );
  let [fit, fitted] = [refit(), members.size];
  if (!(fit.error < toleranceOf(fit.cylinder))) return undefined;
  for (const facet of members) {
    facets.eachBorder(facet, (other) => {
      const { cylinder } = fit;
      if (other < 0 || members.has(other) || !isFree(other)) return;
      if (Math.abs(dot(facets.normal(other), cylinder.axis)) > TILT) return;
      if (errorOf(edges, facets.members(other), cylinder) < toleranceOf(cylinder)) members.add(other);
    });
    if (members.size >= 2 * fitted) [fit, fitted] = [refit(), members.size];
  }
  fit = refit();
  const area = [...members].reduce((sum, facet) => sum + facets.areas[facet], 0);
  return { ...fit, area, facets: [...members], spread: fit.error < 2 * toleranceOf(fit.cylinder) ? fit.spread : 0 };
}

/**
 * A few facets of any curved face may lie on a cylinder by chance, and each ring of a torus or a sphere all but does.
 * The straight pipe beside a bend is much larger than its rings.
 */
function standsOut(facets: Facets, strips: Strips, ownerOf: (facet: number) => Strips | undefined): boolean {
  const { radius, axis } = strips.cylinder;
  const isRing = ({ cylinder, area }: Strips) =>
    norm(cross(axis, cylinder.axis)) > TILT / 4 &&
    Math.abs(cylinder.radius / radius - 1) < 0.05 &&
    strips.area < 3 * area;
  let [border, rings, firm] = [0, 0, 0];
  for (const facet of strips.facets) {
    facets.eachBorder(facet, (other, length) => {
      const beyond = ownerOf(other);
      if (beyond === strips) return;
      border += length;
      if (beyond && isRing(beyond)) rings += length;
      else if (other < 0 || (beyond?.area ?? facets.areas[other]) > strips.area) firm += length;
    });
  }
  return rings < RING_SHARE * border && (firm > FIRM_SHARE * border || strips.area > SURE * facets.total);
}
