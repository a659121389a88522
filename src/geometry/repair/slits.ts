/**
 * Parts that were meant to touch along a curved face, but were cut into different facets, cross each other here and there
 * and leave slits in between. The walls of such a slit are taken out, and its mouth is capped.
 */
import { Components } from "../../../host/base/components.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { cross, dot, minus, plus, unit, type Vector } from "../../../host/base/vectors.js";
import { Arrangement } from "./arrangement.js";
import { capHoles } from "./caps.js";
import { cancelOpposites } from "./doubles.js";
import type { Effort } from "./effort.js";
import { CORNERS, Facet } from "./facet.js";
import type { Findings } from "./findings.js";
import { type Fragments, fragmentsOf } from "./fragments.js";
import { nearPairs } from "./pairs.js";
import { rimsOf } from "./rims.js";
import { between } from "./segments.js";
import type { Soup } from "./soup.js";

/** The walls of a slit face each other to within this cosine. */
const OPPOSED = -0.95;
/** A gap that widens over more than this share of its area is a wedge, as under a ball, and is meant. */
const WIDENING = 0.2;
/** The mouths may have this share of the area of the walls. */
const MOUTHS = 0.25;
/** The width of a splinter, as a share of the widest slit. */
const SPLINTER = 0.1;

/** The part of a triangle that another hangs over. */
interface Shadow {
  readonly triangle: number;
  readonly other: number;
  readonly polygon: readonly Vector[];
  readonly area: number;
  readonly nearest: number;
  readonly furthest: number;
}

/** `soup` is closed, and none of its faces cross. */
export async function fillSlits(
  soup: Soup,
  widest: number,
  tolerance: number,
  findings: Findings,
  effort: Effort,
): Promise<Soup> {
  const slits = slitsOf(soup, await shadowsIn(soup, widest, tolerance, effort), widest, tolerance);
  if (slits.length === 0) return soup;
  const arrangement = new Arrangement(soup, tolerance, effort);
  for (const { triangle, other, polygon } of slits.flat()) arrangement.imprint(triangle, other, polygon);
  await arrangement.settle();
  const open = withoutWalls(await fragmentsOf(arrangement, effort), widest);
  const closed = await capHoles(open, rimsOf(open), effort);
  if (soup.areaOf() - closed.areaOf() < (1 - MOUTHS) * areaOf(slits.flat())) return soup;
  for (const [{ polygon }] of slits) findings.add("gap", polygon[0]);
  return cancelOpposites(closed);
}

async function shadowsIn(soup: Soup, widest: number, tolerance: number, effort: Effort): Promise<Shadow[]> {
  const normals = new Float32Array(3 * soup.count);
  for (const triangle of soup.all()) normals.set(unit(soup.normal(triangle)), 3 * triangle);
  const areOpposed = (a: number, b: number) =>
    normals[3 * a] * normals[3 * b] +
      normals[3 * a + 1] * normals[3 * b + 1] +
      normals[3 * a + 2] * normals[3 * b + 2] <
    OPPOSED;
  const shadows: Shadow[] = [];
  for await (const pairs of nearPairs(soup, { reach: widest, keepsWedges: true }, areOpposed, effort)) {
    for (const [one, other] of pairs) {
      for (const shadow of [shadowOn(soup, one, other), shadowOn(soup, other, one)]) {
        // The two skins of a thin wall are behind each other.
        const isBefore = shadow.nearest > -2 * tolerance && shadow.nearest < widest;
        if (isBefore && shadow.area > tolerance ** 2) shadows.push(shadow);
      }
    }
  }
  return shadows;
}

function shadowOn(soup: Soup, triangle: number, other: number): Shadow {
  const facet = new Facet(soup, triangle);
  let above = new Facet(soup, other).corners;
  for (const side of CORNERS) above = clipped(above, (point) => facet.depthOf(point, side));
  const heights = above.map((point) => facet.heightOf(point));
  const polygon = above.map((point, at) => plus(point, facet.normal, -heights[at]));
  let area = 0;
  for (let at = 2; at < polygon.length; at++) {
    area -= dot(cross(minus(polygon[at - 1], polygon[0]), minus(polygon[at], polygon[0])), facet.normal) / 2;
  }
  return { triangle, other, polygon, area, nearest: Math.min(...heights), furthest: Math.max(...heights) };
}

/** The part of a convex polygon where a linear function is not negative. */
function clipped(polygon: readonly Vector[], level: (point: Vector) => number): Vector[] {
  const levels = polygon.map(level);
  const result: Vector[] = [];
  for (const [at, here] of levels.entries()) {
    const next = (at + 1) % polygon.length;
    if (here >= 0) result.push(polygon[at]);
    if (here * levels[next] < 0) result.push(between(polygon[at], polygon[next], here / (here - levels[next])));
  }
  return result;
}

/** The narrow shadows of each gap that closes somewhere, and hardly widens. */
function slitsOf(soup: Soup, shadows: readonly Shadow[], widest: number, tolerance: number): Shadow[][] {
  const sets = new Components(soup.count);
  const shaded = new Set(shadows.map(({ triangle }) => triangle));
  for (const { triangle, other } of shadows) {
    sets.join(triangle, other);
    for (const k of CORNERS) {
      const partner = soup.partner(3 * triangle + k);
      if (partner >= 0 && shaded.has(triangleOf(partner))) sets.join(triangle, triangleOf(partner));
    }
  }
  const gaps = new Map<number, Shadow[]>();
  for (const shadow of shadows) {
    const root = sets.root(shadow.triangle);
    if (!gaps.get(root)?.push(shadow)) gaps.set(root, [shadow]);
  }
  return [...gaps.values()].flatMap((gap) => {
    const narrow = gap.filter(({ furthest }) => furthest <= widest);
    const closes = narrow.some(({ nearest }) => nearest <= tolerance);
    return closes && areaOf(narrow) > (1 - WIDENING) * areaOf(gap) ? [narrow] : [];
  });
}

function areaOf(shadows: readonly Shadow[]): number {
  return shadows.reduce((sum, { area }) => sum + area, 0);
}

/** The strips that join the two walls of a slit go with them, and so do splinters between shadows. */
function withoutWalls({ soup, layers }: Fragments, widest: number): Soup {
  const wallAt = new Int32Array(soup.points.length / 3).fill(-1);
  for (const fragment of layers.keys()) for (const k of CORNERS) wallAt[soup.triangles[3 * fragment + k]] = fragment;
  function isStrip(fragment: number): boolean {
    const walls = CORNERS.map((k) => wallAt[soup.triangles[3 * fragment + k]]);
    if (walls.includes(-1)) return false;
    const normal = unit(soup.normal(fragment));
    const isLevel = walls.some((wall) => Math.abs(dot(normal, unit(soup.normal(wall)))) > -OPPOSED);
    return soup.height(fragment) <= (isLevel ? SPLINTER * widest : widest);
  }
  return soup.filter((fragment) => !layers.has(fragment) && !isStrip(fragment));
}
