/** An open end that stops just short of another part's face was meant to stand on it. */
import { dot, plus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { PointTree } from "../../../host/trees/point-tree.js";
import type { Effort } from "./effort.js";
import { CORNERS, Facet } from "./facet.js";
import type { Findings } from "./findings.js";
import type { Rim } from "./rims.js";
import { boxAround, distanceToSegment } from "./segments.js";
import { Soup } from "./soup.js";

/** The furthest that a rim is moved: in the local frame, and as a share of its radius. */
const REACH = 1e-2;
const REACH_IN_RADII = 0.1;
/** The face must look at the hole to within this cosine. */
const FACING = -0.95;

interface Seat {
  readonly height: number;
  readonly normal: Vector;
}

/** Moves each rim that has a face close before all of its vertices onto that face. */
export async function seatRims(
  soup: Soup,
  rims: readonly Rim[],
  tolerance: number,
  findings: Findings,
  effort: Effort,
): Promise<Soup> {
  if (rims.length === 0) return soup;
  const seats = await seatsOf(soup, rims, effort);
  const points = soup.points.slice();
  let first = 0;
  let hasMoved = false;
  for (const { vertices, centre } of rims) {
    const own = seats.slice(first, first + vertices.length);
    first += vertices.length;
    if (!own.every((seat) => seat !== undefined) || own.every(({ height }) => height <= tolerance)) continue;
    for (const [at, { height, normal }] of own.entries()) {
      if (height > tolerance) points.set(plus(vectorAt(soup.points, vertices[at]), normal, -height), 3 * vertices[at]);
    }
    findings.add("gap", centre);
    hasMoved = true;
  }
  return hasMoved ? new Soup(points, soup.triangles, soup.patches, soup.marks) : soup;
}

/** For each vertex of each rim in turn, the nearest face that looks at the hole. */
async function seatsOf(soup: Soup, rims: readonly Rim[], effort: Effort): Promise<(Seat | undefined)[]> {
  const ends = rims.flatMap((rim) => rim.vertices.map((vertex) => ({ rim, point: vectorAt(soup.points, vertex) })));
  const tree = new PointTree(Float64Array.from(ends.flatMap(({ point }) => point)));
  const seats: (Seat | undefined)[] = ends.map(() => undefined);
  for (const triangle of soup.all()) {
    const box = boxAround(
      [soup.corner(3 * triangle), soup.corner(3 * triangle + 1), soup.corner(3 * triangle + 2)],
      REACH,
    );
    let facet: Facet | undefined;
    tree.within(box, (end) => {
      effort.spend(1);
      const { rim, point } = ends[end];
      facet ??= new Facet(soup, triangle);
      const { normal, corners } = facet;
      if (dot(normal, rim.normal) >= FACING * rim.area) return;
      const [height, reach] = [facet.heightOf(point), Math.min(REACH, REACH_IN_RADII * rim.radius)];
      if (Math.abs(height) >= Math.abs(seats[end]?.height ?? reach)) return;
      const isBeside = (k: number) => distanceToSegment(point, corners[k], corners[(k + 1) % 3]) <= reach;
      if (facet.isUnder(point) || CORNERS.some(isBeside)) seats[end] = { height, normal };
    });
    if (effort.isDue) await effort.pause(soup.centre(triangle));
  }
  return seats;
}
