/** Closes holes: a flat one with its islands, two that face each other with a band, and any other by itself. */
import { extended } from "../../../host/base/arrays.js";
import { dot, unit, vectorAt } from "../../../host/base/vectors.js";
import { PointTree } from "../../../host/trees/point-tree.js";
import type { Effort } from "./effort.js";
import { fillLoops } from "./fill-loops.js";
import { encircles, Plane } from "./plane.js";
import type { Rim } from "./rims.js";
import { boxAround, distance } from "./segments.js";
import { CAP, Soup } from "./soup.js";
import { bandBetween, leastSpan, spanArea } from "./spans.js";

/** A rim is flat if it stays this near to a plane, as a share of the side of a square of its area. */
const FLAT = 0.02;
/** An island may be this far from the plane of its hole, in the same measure. */
const ISLAND = 0.1;
/** Each rim is tried with this many of the nearest for a band. */
const MOST_MATES = 4;
/** Two rims face each other if the cosine between their normals is below this. */
const FACING = -0.7;
/** In the unit of an Effort. */
const NEIGHBOUR_COST = 100;

interface Cap {
  readonly rim: Rim;
  readonly triangles: readonly number[];
}

export async function capHoles(soup: Soup, rims: readonly Rim[], effort: Effort): Promise<Soup> {
  const { points } = soup;
  const largestFirst = [...rims].sort((a, b) => b.area - a.area);
  const tree = new PointTree(Float64Array.from(largestFirst.flatMap(({ centre }) => centre)));
  const open = new Set(largestFirst);
  const caps: Cap[] = [];
  for (const rim of largestFirst) {
    if (!open.delete(rim)) continue;
    const near: Rim[] = [];
    tree.within(boxAround([rim.centre], rim.radius), (other) => {
      if (open.has(largestFirst[other])) near.push(largestFirst[other]);
    });
    effort.spend(NEIGHBOUR_COST * near.length);
    near.sort((a, b) => distance(a.centre, rim.centre) - distance(b.centre, rim.centre));
    const { triangles, mates } = bestCap(points, rim, near);
    for (const mate of mates) open.delete(mate);
    caps.push({ rim, triangles });
    await effort.pause(rim.centre);
  }
  return withCaps(soup, caps);
}

/** Spans each rim by itself. */
export function spanHoles(soup: Soup, rims: readonly Rim[]): Soup {
  return withCaps(
    soup,
    rims.map((rim) => ({ rim, triangles: leastSpan(soup.points, rim.vertices) })),
  );
}

/** Of the ways to close a rim, the one that saves the most area over a cap for each rim that it closes. */
function bestCap(points: Float64Array, rim: Rim, near: readonly Rim[]): { triangles: number[]; mates: Rim[] } {
  const alone = spanOne(points, rim);
  const facing = near.filter(({ normal }) => dot(unit(normal), unit(rim.normal)) < FACING);
  const options = facing.slice(0, MOST_MATES).map((mate) => ({
    triangles: bandBetween(points, rim.vertices, mate.vertices),
    mates: [mate],
  }));
  const islands = islandsIn(points, rim, facing);
  const around = islands.length > 0 && fillFlat(points, rim, islands);
  // In a plane no band is smaller than this, and one that ties with it is worse in shape.
  if (around) return { triangles: around, mates: islands };

  let best = { triangles: alone, mates: [] as Rim[] };
  let least = spanArea(points, alone);
  for (const option of options) {
    const area = spanArea(points, option.triangles) - option.mates[0].area;
    if (area < least) [best, least] = [option, area];
  }
  return best;
}

function spanOne(points: Float64Array, rim: Rim): number[] {
  if (rim.vertices.length === 3) return [...rim.vertices];
  return (liesNear(points, rim, rim, FLAT) && fillFlat(points, rim, [])) || leastSpan(points, rim.vertices);
}

function liesNear(points: Float64Array, { vertices }: Rim, { centre, normal, area }: Rim, share: number): boolean {
  const plane = new Plane(centre, normal);
  return vertices.every((vertex) => Math.abs(plane.toLocal(vectorAt(points, vertex))[2]) < share * Math.sqrt(area));
}

/** The outermost of the rims that lie within a flat one. */
function islandsIn(points: Float64Array, rim: Rim, candidates: readonly Rim[]): Rim[] {
  if (candidates.length === 0 || !liesNear(points, rim, rim, ISLAND)) return [];
  const plane = new Plane(rim.centre, rim.normal);
  const flattened = ({ vertices }: Rim) => vertices.map((vertex) => plane.project(vectorAt(points, vertex)));
  const outline = flattened(rim);
  const islands: Rim[] = [];
  for (const other of candidates.toSorted((a, b) => b.area - a.area)) {
    const [corner] = flattened(other);
    const holdsIt = (island: Rim) =>
      distance(island.centre, other.centre) < island.radius && encircles(flattened(island), corner);
    if (liesNear(points, other, rim, ISLAND) && encircles(outline, corner) && !islands.some(holdsIt))
      islands.push(other);
  }
  return islands;
}

/** Undefined unless the projection keeps the loops apart, which the count of triangles shows. */
function fillFlat(points: Float64Array, rim: Rim, islands: readonly Rim[]): number[] | undefined {
  const plane = new Plane(rim.centre, rim.normal);
  const loops = [rim, ...islands].map(({ vertices }) => vertices);
  const triangles = fillLoops(loops, (vertex) => plane.project(vectorAt(points, vertex)));
  return triangles?.length === 3 * (loops.flat().length + 2 * islands.length - 2) ? triangles : undefined;
}

/** A cap joins the patch of its rim. */
function withCaps(soup: Soup, caps: readonly Cap[]): Soup {
  if (caps.length === 0) return soup;
  const count = caps.reduce((sum, { triangles }) => sum + triangles.length / 3, soup.count);
  const corners = extended(soup.triangles, 3 * count);
  const patches = extended(soup.patches, count);
  let first = soup.count;
  for (const { rim, triangles } of caps) {
    corners.set(triangles, 3 * first);
    patches.fill(soup.patches[rim.neighbour], first, first + triangles.length / 3);
    first += triangles.length / 3;
  }
  return new Soup(soup.points, corners, patches, extended(soup.marks, count).fill(CAP, soup.count));
}
