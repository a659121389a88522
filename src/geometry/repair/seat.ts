/** An open end that stops just short of another part's face was meant to stand on it. */
import { dot, plus, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { PointTree } from "../../../host/trees/point-tree.js";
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
export function seatRims(soup: Soup, rims: readonly Rim[], tolerance: number, findings: Findings): Soup {
  if (rims.length === 0) return soup;
  const seats = seatsOf(soup, rims);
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
function seatsOf(soup: Soup, rims: readonly Rim[]): (Seat | undefined)[] {
  const ends = rims.flatMap((rim) => rim.vertices.map((vertex) => ({ rim, point: vectorAt(soup.points, vertex) })));
  const tree = new PointTree(Float64Array.from(ends.flatMap(({ point }) => point)));
  const seats: (Seat | undefined)[] = ends.map(() => undefined);
  for (let triangle = 0; triangle < soup.count; triangle++) {
    let facet: Facet | undefined;
    tree.within(
      boxAround(
        CORNERS.map((k) => soup.corner(3 * triangle + k)),
        REACH,
      ),
      (end) => {
        const { rim, point } = ends[end];
        facet ??= new Facet(soup, triangle);
        const { normal, corners } = facet;
        const [height, reach] = [facet.heightOf(point), Math.min(REACH, REACH_IN_RADII * rim.radius)];
        if (Math.abs(height) >= Math.abs(seats[end]?.height ?? reach) || dot(normal, unit(rim.normal)) > FACING) return;
        const isBeside = (k: number) => distanceToSegment(point, corners[k], corners[(k + 1) % 3]) <= reach;
        if (facet.isUnder(point) || CORNERS.some(isBeside)) seats[end] = { height, normal };
      },
    );
  }
  return seats;
}
